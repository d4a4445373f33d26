import { row } from "../cli/summary.js";
import type { Watch } from "../cli/watch.js";
import { hasEnded, type MissionState } from "../mission/states.js";
import { RosNode } from "../ros/client/rosNode.js";
import { isolate } from "../ros/processes/isolation.js";
import { namespaceArguments, NodeProcess, parameterArguments } from "../ros/processes/nodeProcess.js";
import { fleetOf } from "../settings/fleet.js";
import { makeSettings } from "../settings/schema.js";

export const GANTRY = { sealSpeed: 0.5, nozzleSpeed: 1.5 };
const REAL_TIME_FACTOR = 10;
/** Nodes on one machine find each other in a second or two. */
const DISCOVERY_LIMIT_MS = 120_000;

/** Runs the four executables until the mission ends. Returns its last state, or else what stopped it. */
export async function missionOverRos(map: string, folder: string, { onProgress, signal }: Watch): Promise<string> {
  await isolate(process.env);
  const { ROS_DISTRO, ROS_DOMAIN_ID } = process.env;
  console.log(row("ROS 2", `${ROS_DISTRO}, on this machine only, in domain ${ROS_DOMAIN_ID}`));
  const args = [...namespaceArguments(`/crackfleet_demo_${process.pid}`), "--disable-external-lib-logs"];
  const watcher = await RosNode.open({ name: "watcher", args });
  const given = (own: Parameters<typeof parameterArguments>[0]) => [
    ...args,
    ...parameterArguments({
      use_sim_time: true,
      output_folder: folder,
      seal_speed: GANTRY.sealSpeed,
      nozzle_speed: GANTRY.nozzleSpeed,
      ...own,
    }),
  ];
  const nodes = [
    new NodeProcess("planner", given({ auto_start: true, resume: false })),
    new NodeProcess("follower", given({ robot: fleetOf(makeSettings()).map(({ name }) => name) })),
    new NodeProcess("simulator", given({ real_time_factor: REAL_TIME_FACTOR })),
    new NodeProcess("survey", given({ map })),
  ];

  const ending = await new Promise<string>((end) => {
    const silence = setTimeout(end, DISCOVERY_LIMIT_MS, "the nodes did not find each other; is loopback blocked?");
    silence.unref();
    signal.addEventListener("abort", () => end("interrupted"));
    for (const { executable, ended, log } of nodes) {
      void ended.then((status) => end(status === 0 ? "interrupted" : [`the ${executable} failed:`, ...log].join("\n")));
    }
    watcher.subscribe("crackfleet/FleetStatus", "fleet_status", "latched", (status) => {
      const { state, problem, survey_error: surveyError, progress, time_left: left } = status;
      if (state !== "waiting") clearTimeout(silence);
      onProgress({ stage: state === "running" ? `driving, ${Math.ceil(left)} s to go` : state, share: progress });
      // A mission that is running or ready may yet get over its problem, such as robots that are slow to appear.
      if (surveyError || state === "paused" || hasEnded(state as MissionState)) end(problem || surveyError || state);
    });
    watcher.spin();
  });
  watcher.close();
  await Promise.all(nodes.map((node) => node.stop()));
  return ending;
}
