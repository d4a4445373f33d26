import { surveyNode } from "../surveyNode.js";
import { runNode } from "../runNode.js";

await runNode(surveyNode);
