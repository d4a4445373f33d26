import { gazeboCameraNode } from "../gazeboCameraNode.js";
import { runNode } from "../runNode.js";

await runNode(gazeboCameraNode);
