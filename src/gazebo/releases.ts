/** What Gazebo's releases call the same things. Releases after Harmonic keep its names. */
export const RELEASES = {
  harmonic: { library: "gz-sim", namespace: "gz::sim", messages: "gz.msgs" },
  fortress: { library: "ignition-gazebo", namespace: "ignition::gazebo", messages: "ignition.msgs" },
} as const;

export type Release = keyof typeof RELEASES;

export const isRelease = (name: string): name is Release => Object.hasOwn(RELEASES, name);
