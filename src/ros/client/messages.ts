// The messages that the nodes exchange, as far as they use them. Field names are ROS's.
import type { Calibration } from "../../detector/lens.js";
import type { BeadPoint, StrokeMark, StrokePoint } from "../../model/strokeOrders.js";

/** A field left out of a message to be sent takes its default: zero, empty, or no rotation. */
export type Draft<Message> = Message extends ArrayBufferView
  ? Message
  : Message extends object
    ? { readonly [Field in keyof Message]?: Draft<Message[Field]> }
    : Message;

export interface Time {
  readonly sec: number;
  readonly nanosec: number;
}

export interface Header {
  readonly stamp: Time;
  readonly frame_id: string;
}

export interface Vector3 {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface Quaternion extends Vector3 {
  readonly w: number;
}

export interface PoseMessage {
  readonly position: Vector3;
  readonly orientation: Quaternion;
}

export interface Transform {
  readonly translation: Vector3;
  readonly rotation: Quaternion;
}

export interface Twist {
  readonly linear: Vector3;
  readonly angular: Vector3;
}

type Stamped<Fields> = Readonly<{ header: Header } & Fields>;

export type TransformStamped = Stamped<{ child_frame_id: string; transform: Transform }>;

type Polylines = readonly { readonly points: readonly Vector3[] }[];

export interface RobotStatusMessage {
  readonly name: string;
  readonly condition: string;
  readonly mode: number;
  readonly position: Vector3;
  readonly waiting_for: string;
  readonly progress: number;
  readonly path_length: number;
  readonly off_track: number;
  readonly pose_age: number;
  readonly dropped_poses: number;
}

export interface DiagnosticStatus {
  readonly level: number;
  readonly name: string;
  readonly message: string;
  readonly hardware_id: string;
  readonly values: readonly { readonly key: string; readonly value: string }[];
}

/** A state or a transition of a lifecycle. */
export interface Labelled {
  readonly id: number;
  readonly label: string;
}

export interface TransitionDescription {
  readonly transition: Labelled;
  readonly start_state: Labelled;
  readonly goal_state: Labelled;
}

export interface MessageOf {
  "crackfleet/CrackMap": Stamped<{ decks: Polylines; obstacles: Polylines; cracks: Polylines }>;
  "crackfleet/CrackSurvey": Stamped<{
    decks: Polylines;
    obstacles: Polylines;
    no_seal: Polylines;
    cracks: readonly { readonly id: string; readonly width: number; readonly line: Polylines[number] }[];
  }>;
  "crackfleet/FleetStatus": Stamped<{
    state: string;
    replanning: boolean;
    problem: string;
    survey_error: string;
    progress: number;
    time_left: number;
    crack_points: number;
    filled_points: number;
    replans: number;
    unreachable: number;
    robots: readonly RobotStatusMessage[];
  }>;
  "crackfleet/FollowerStatus": Stamped<{
    halt: string;
    base_listening: boolean;
    settings: readonly { readonly name: string; readonly value: string }[];
  }>;
  "crackfleet/NozzleCommand": Stamped<{ x: number; y: number; x_rate: number; y_rate: number; open: boolean }>;
  "crackfleet/StrokeMark": StrokeMark;
  "crackfleet/StrokeReport": Stamped<{
    id: number;
    done: number;
    nozzle: Vector3;
    open: boolean;
    bead: readonly BeadPoint[];
  }>;
  "crackfleet/Strokes": Stamped<{ id: number; path_id: number; points: readonly StrokePoint[] }>;
  "crackfleet/TaskMode": Stamped<{
    mode: number;
    path_id: number;
    progress: number;
    permitted_distance: number;
    speed_limit: number;
    transit: boolean;
  }>;
  "diagnostic_msgs/DiagnosticArray": Stamped<{ status: readonly DiagnosticStatus[] }>;
  "geometry_msgs/PoseStamped": Stamped<{ pose: PoseMessage }>;
  "geometry_msgs/PoseWithCovarianceStamped": Stamped<{ pose: { pose: PoseMessage } }>;
  "geometry_msgs/Twist": Twist;
  "geometry_msgs/TwistStamped": Stamped<{ twist: Twist }>;
  "lifecycle_msgs/TransitionEvent": TransitionDescription & { readonly timestamp: bigint };
  "nav_msgs/OccupancyGrid": Stamped<{
    info: { resolution: number; width: number; height: number; origin: PoseMessage };
    data: Int8Array;
  }>;
  "nav_msgs/Odometry": Stamped<{ child_frame_id: string; pose: { pose: PoseMessage }; twist: { twist: Twist } }>;
  "nav_msgs/Path": Stamped<{ poses: readonly Stamped<{ pose: PoseMessage }>[] }>;
  "rosgraph_msgs/Clock": { readonly clock: Time };
  "sensor_msgs/BatteryState": Stamped<{
    charge: number;
    capacity: number;
    percentage: number;
    power_supply_status: number;
    present: boolean;
  }>;
  "sensor_msgs/CameraInfo": Stamped<Calibration>;
  "sensor_msgs/Image": Stamped<{ height: number; width: number; encoding: string; step: number; data: Uint8Array }>;
  "sensor_msgs/JointState": Stamped<{ name: readonly string[]; position: Float64Array; velocity: Float64Array }>;
  "std_msgs/Header": Header;
  "std_msgs/Float64": { readonly data: number };
  "std_msgs/Float32": { readonly data: number };
  "std_msgs/Bool": { readonly data: boolean };
  "tf2_msgs/TFMessage": { readonly transforms: readonly TransformStamped[] };
  "visualization_msgs/MarkerArray": { readonly markers: readonly object[] };
}

export type MessageType = keyof MessageOf;

export interface Outcome {
  readonly success: boolean;
  readonly message: string;
}

export interface ServiceOf {
  "crackfleet/srv/CommandRobot": { request: { robot: string; command: string; redo_seconds: number }; reply: Outcome };
  "crackfleet/srv/KeepOut": { request: { name: string; outline: Polylines[number] }; reply: Outcome };
  "lifecycle_msgs/srv/ChangeState": { request: { transition: Labelled }; reply: { success: boolean } };
  "lifecycle_msgs/srv/GetAvailableStates": { request: object; reply: { available_states: Labelled[] } };
  "lifecycle_msgs/srv/GetAvailableTransitions": {
    request: object;
    reply: { available_transitions: TransitionDescription[] };
  };
  "lifecycle_msgs/srv/GetState": { request: object; reply: { current_state: Labelled } };
  "std_srvs/srv/Trigger": { request: object; reply: Outcome };
}

export const secondsOf = ({ sec, nanosec }: Time): number => sec + nanosec / 1e9;

export function timeOf(seconds: number): Time {
  const sec = Math.floor(seconds);
  return { sec, nanosec: Math.min(999_999_999, Math.round((seconds - sec) * 1e9)) };
}

export const headerOf = (seconds: number, frame: string): Header => ({ stamp: timeOf(seconds), frame_id: frame });
