import { z } from "zod";
import type { Terms } from "../model/assessment.js";
import { LIMITS } from "../survey/limits.js";

const coordinate = z.number().min(-LIMITS.coordinate).max(LIMITS.coordinate);
const points = z.array(z.object({ x: coordinate, y: coordinate }));
const region = z.array(z.object({ outer: points.min(3), holes: z.array(points.min(3)) }));
const metres = z.number().min(0).max(10);

const FILE = z.object({
  // Driven tracks without terms have only this.
  replans: z.number().optional(),
  terms: z
    .object({
      starts: points,
      wrecks: z.array(z.object({ name: z.string(), line: points.min(1) })),
      keep_outs: region,
      deferred: z.object({ cracks: z.array(points.min(1)), ground: region }),
      sealed: z.array(points.min(1)),
      unseen: z.array(points.min(1)),
      is_driven: z.boolean(),
      is_replanned: z.boolean(),
      tracking_margin: metres,
      pose_error: metres,
      is_measured: z.boolean(),
    })
    .partial()
    .default({}),
});

/** The terms on which the tracks of a plan file were judged when it was written. */
export function termsOf(document: unknown, refuse: (fault: string) => never): Terms {
  const { data, error } = FILE.safeParse(document);
  if (!data) return refuse(`its "${error.issues[0].path.join(".")}" is wrong: ${error.issues[0].message}`);
  const { terms, replans } = data;
  return {
    starts: terms.starts,
    wrecks: terms.wrecks,
    keepOuts: terms.keep_outs,
    deferred: terms.deferred,
    sealed: terms.sealed,
    unseen: terms.unseen,
    isDriven: terms.is_driven ?? replans !== undefined,
    isReplanned: terms.is_replanned ?? Boolean(replans),
    trackingMargin: terms.tracking_margin,
    poseError: terms.pose_error,
    isMeasured: terms.is_measured,
  };
}
