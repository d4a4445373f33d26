import { gazeboGantryNode } from "../gazeboGantryNode.js";
import { runNode } from "../runNode.js";

await runNode(gazeboGantryNode);
