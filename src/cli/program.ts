import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError } from "../model/inputError.js";
import { addSettingFlags, type Flags } from "./flags.js";
import { HELP } from "./help.js";
import { EXIT, Output, type Terminal, type Verdict } from "./terminal.js";

/** Runs `crackfleet` with some arguments, and returns its exit status. */
export async function runCommandLine(args: readonly string[], terminal: Terminal): Promise<number> {
  const output = new Output(terminal, args.includes("--json"));
  let status: number = EXIT.done;
  try {
    await programOf(output, (verdict) => (status = output.conclude(verdict))).parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    if (error instanceof InputError) {
      output.refuse(error.message);
      return EXIT.badInput;
    }
    output.refuse(`internal error; please report it with the input.\n${error instanceof Error ? error.stack : error}`);
    return EXIT.bug;
  }
}

/** Each command's code is loaded when it runs, so that none pays for the others. */
function programOf(output: Output, conclude: (verdict: Verdict) => void): Command {
  const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };
  const program = new Command("crackfleet")
    .description("Plans how a fleet of robots senses a deck and fills its cracks.")
    .version(version)
    .addHelpText("after", HELP.program)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => output.terminal.out.write(text),
      writeErr: (text) => output.terminal.err.write(text),
      outputError: (text) =>
        output.refuse(
          text
            .replace(/^error: /, "")
            .trim()
            .replace("\n", " "),
        ),
    });
  const command = (name: keyof typeof HELP, description: string): Command =>
    program.command(name).description(description).argument("<MAP>", "The survey").addHelpText("after", HELP[name]);
  const planning = (name: keyof typeof HELP, description: string): Command =>
    command(name, description)
      .option("--out <DIR>", "Where the files go (default out/ and the map's name)")
      .option("--explain", "Also draw each stage of the paper's method, in DIR/explain");

  const plan = planning("plan", "Plan routes; writes plan.json, plan.svg and report.html");
  addSettingFlags(plan, ["Fleet", "Sealing", "Contract", "Planning", "Survey"], "planning");
  plan.action(async (map: string, flags: Flags) =>
    conclude(await (await import("./plan.js")).plan(map, flags, output)),
  );

  const simulate = planning("simulate", "Plan, then drive the plan with simulated robots; adds driven.json");
  addSettingFlags(
    simulate,
    ["Fleet", "Sealing", "Contract", "Planning", "Survey", "Mission", "Simulation", "Console"],
    "driving",
  );
  simulate.action(async (map: string, flags: Flags) => {
    conclude(await (await import("./simulate.js")).simulate(map, flags, output));
  });

  const verify = command("verify", "Check a plan, or driven tracks, against a survey");
  addSettingFlags(
    verify.argument("<PLAN>", "A plan.json or driven.json"),
    ["Fleet", "Sealing", "Contract", "Survey"],
    "planning",
  );
  verify.action(async (map: string, planPath: string, flags: Flags) => {
    conclude(await (await import("./verify.js")).verify(map, planPath, flags, output));
  });

  const report = program
    .command("report")
    .description("Write the report and the as-built record of a planner's journal, finished or not")
    .argument("<FOLDER>", "The planner's output folder")
    .option("--out <DIR>", "Where the files go (default FOLDER)")
    .addHelpText("after", HELP.report);
  addSettingFlags(report, ["Fleet", "Sealing", "Contract", "Planning", "Survey", "Mission"], "driving");
  report.action(async (folder: string, flags: Flags) => {
    conclude(await (await import("./report.js")).report(folder, flags, output));
  });
  return program;
}
