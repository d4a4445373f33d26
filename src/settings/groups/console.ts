import { z } from "zod";

/** The foreman's page. */
export const consoleSettings = {
  console: z.boolean().default(false).meta({ description: "Serve the console, and print its address" }),
  consolePort: z.int().min(0).max(65_535).default(8470).meta({ description: "The console's port; 0 for any free one" }),
  consoleHost: z.string().min(1).default("127.0.0.1").meta({
    placeholder: "ADDRESS",
    description: "This computer's address on which the console is served; a tablet needs another than the default",
  }),
};
