import type { Route } from "../../model/route.js";
import type { Problem } from "../problem/problem.js";
import { cutPath } from "./cutPath.js";
import { untangle } from "./untangle.js";

/** One complete path in; routes of equal time and without sensing conflicts out. */
export const shareOut = (path: Route, problem: Problem): Route[] =>
  cutPath(untangle(path, problem.space, problem.settings.seed), problem);
