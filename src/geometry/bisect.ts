/** The greatest share from 0 to 1 that `holds`, to within 2^−steps. It is taken to hold at 0. */
export function greatestShare(holds: (share: number) => boolean, steps: number): number {
  if (holds(1)) return 1;
  let share = 0;
  for (let step = 1, stride = 0.5; step <= steps; step++, stride /= 2) {
    if (holds(share + stride)) share += stride;
  }
  return share;
}
