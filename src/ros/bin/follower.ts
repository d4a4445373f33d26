import { followerNode } from "../followerNode.js";
import { runNode } from "../runNode.js";

await runNode(followerNode);
