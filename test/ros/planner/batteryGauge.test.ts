import { expect, it } from "vitest";
import { BatteryGauge } from "../../../src/ros/planner/batteryGauge.js";

const UNMEASURED = { percentage: NaN, charge: NaN, capacity: NaN, power_supply_status: 0 };

it.each([
  { driver: "gives shares", sent: [{ percentage: 1.02 }, { percentage: 0.4 }, { percentage: 0 }], read: [1, 0.4, 0] },
  { driver: "gives per cent", sent: [{ percentage: 40 }, { percentage: 1 }, { percentage: 0 }], read: [0.4, 0.01, 0] },
  { driver: "begins at 1 per cent", sent: [{ percentage: 1, charge: 0.5, capacity: 50 }], read: [0.01] },
  { driver: "leaves its charge at 0", sent: [{ percentage: 0.8, charge: 0, capacity: 50 }], read: [0.8] },
  { driver: "leaves its percentage at 0", sent: [{ percentage: 0, charge: 25, capacity: 50 }], read: [0.5] },
  { driver: "measures little", sent: [{ charge: 10, capacity: 50 }, {}, { percentage: -1 }], read: [0.2, NaN, NaN] },
])("reads the charge from a driver that $driver", ({ sent, read }) => {
  const gauge = new BatteryGauge();
  expect(sent.map((fields) => gauge.read({ ...UNMEASURED, ...fields }).charge)).toEqual(read);
});

it("tells charging and full from the other states", () => {
  const powers = [0, 1, 2, 4].map((status) => new BatteryGauge().read({ ...UNMEASURED, power_supply_status: status }));
  expect(powers.map(({ power }) => power)).toEqual([undefined, "charging", undefined, "full"]);
});
