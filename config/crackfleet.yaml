# Every setting, at its default. Copy this file and change what you need; docs/settings.md has the rules.
# It serves both `crackfleet plan --config FILE` and the nodes. Quantities may carry units, as in 5 ft.
/**:
  ros__parameters:
    # --- Fleet ---
    # Number of robots, named robot_1, robot_2, …
    robots: 3
    # The robots' names; sets their number too
    # robot_names: []
    # Where the robots stand in the map frame: x1, y1, x2, y2, … in the fleet's order [m]
    # start_poses: []
    # Radius of the sensed disc, r [m]
    sensor_radius: 1.52
    # Reach of the nozzle, a [m]
    nozzle_radius: 0.44
    # Centres stay this far from edges and obstacles, and twice this apart [m]
    body_radius: 0.5
    # Speed when not filling [m/s]
    explore_speed: 1.2
    # Speed when filling [m/s]
    fill_speed: 0.4
    # Each robot's own explore speed, in the fleet's order [m/s]
    # explore_speeds: []
    # Each robot's own fill speed, in the fleet's order [m/s]
    # fill_speeds: []
    # How far a robot may stray from its path: taken off r and a, and added to the body [m]. Default 0.04 for
    # simulate and the nodes
    # tracking_margin: 0.0
    # Greatest acceleration; 0 for no limit [m/s^2]. Default 1.5 for simulate and the nodes
    # acceleration_limit: 0.0
    # Time that the nozzle takes to open or shut; the robot stands meanwhile [s]
    nozzle_switch_time: 0.0

    # --- Planning ---
    # auto is HCMR followed by refinement; the last three are the paper's baselines. Choices: auto, hcmr,
    # g-mscc, s-mscc, mgreedy
    planner: auto
    # How long to search. Choices: quick, normal, best
    effort: normal
    # Stop searching after this long and keep the best plan so far; 0 for no limit [s]
    time_limit: 0.0
    # The same input, settings and seed give the same plan
    seed: 1
    # Cost is total length + alpha × the last robot's time [m/s]
    alpha: 1.0
    # Threads to plan on; 0 for one a core. The plan is the same on any number
    threads: 0
    # Drive back to the start poses afterwards
    return_home: false

    # --- Survey ---
    # Size of an image's pixel on the deck; 0 to take it from a map YAML, GeoTIFF or world file [m]
    resolution: 0.0
    # A second file that gives the deck: GeoJSON polygons, a CSV of corners or a map YAML
    # outline: ""
    # A second file that gives obstacles: GeoJSON polygons, a CSV of corners or a map YAML
    # obstacles: ""
    # The survey's coordinates: lonlat, an EPSG code, a PROJ string, or a unit of length such as m or ft
    # crs: ""
    # Which pixels are crack: auto, dark, light, coloured, opaque, transparent, a label number or #rrggbb
    cracks_are: auto
    # Least strength or probability of a crack pixel, up to 1; 0 for one half, or for any label
    threshold: 0.0
    # Drop a mask's marks that are smaller across than this [m]
    speck_size: 0.0
    # Join a mask's cracks across gaps up to this wide [m]
    bridge_gaps: 0.0
    # Also write the routes in these formats, in the survey's own coordinates. Choices: geojson, csv
    # export: []

    # --- Mission ---
    # Start as soon as a plan stands
    auto_start: false
    # Time between repeats of a robot's task mode [s]
    heartbeat_period: 0.1
    # A follower stops when it has heard no task mode for this long [s]
    heartbeat_timeout: 0.5
    # A robot is stopped, and its nozzle shut, when its latest pose is this old [s]
    pose_timeout: 0.5
    # Longest time from a pose being measured to the robot acting on the answer [s]
    reaction_time: 0.3
    # A robot that sends no pose for this long becomes an obstacle [s]
    silent_timeout: 3.0
    # A robot that should move and does not for this long becomes an obstacle [s]
    stuck_timeout: 20.0
    # A stuck or straying robot is given work again after this long [s]
    rejoin_delay: 60.0
    # The nozzle is shut when a robot is this far from its path [m]
    off_track_distance: 0.1
    # A robot this far from its path stops the fleet and becomes an obstacle [m]
    stray_distance: 0.3
    # How long to search while the fleet stands waiting for a new plan. Choices: quick, normal, best
    replan_effort: quick

    # --- Simulation ---
    # Standard deviation of the simulated poses, on each axis [m]
    pose_noise: 0.0
    # Delay of each message between the mission and a robot, in `crackfleet simulate` [s]
    latency: 0.0
    # A simulated robot's wheels stop at time T for so long
    # stall: []
    # A simulated robot stops and falls silent at time T, for good
    # fail: []
    # A simulated robot loses its link at time T for so long
    # dropout: []

    # --- Nodes ---
    # The frame of surveys, paths and markers
    frame_id: map
    # Where the journal, plan and report go; by default crackfleet/ under ROS_HOME (~/.ros)
    # output_folder: ""
    # Take up the mission in the output folder's journal
    resume: true
    # The file that the survey node publishes
    # map: ""
    # The robot that a follower drives, or several; by default the one that its namespace names
    # robot: []
    # Rate of the mission's checks, of cmd_vel and of simulated odometry [Hz]
    control_rate: 50.0
    # Send cmd_vel as TwistStamped instead of Twist
    stamped_cmd_vel: false
    # A pose is dropped when a transform that it needs from /tf is this much older [s]
    transform_timeout: 2.0
    # Under use_sim_time, the most that the simulator's clock outruns real time
    real_time_factor: 1.0

    # --- Report ---
    # Mean width of a crack, for the report's estimate of sealant [m]
    crack_width: 0.01
    # Mean depth that is filled, for the report's estimate of sealant [m]
    crack_depth: 0.02
