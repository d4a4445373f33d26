# A made-up job for docs/contract.md. Paths start at this file.
/**:
  ros__parameters:
    job: fill
    roles: ["type:joint=no_seal", "type:scupper=obstacle"]
    control_points: control.csv
    zones: spans.geojson
    seal_widths: [0.003, 0.02]
    min_crack_length: 0.5
    sealant_density: 1.15
    waste_share: 0.1
    robots: 2
    start_poses: [1.0, 2.0, 1.0, 5.0]
    body_radius: 0.62
    seal_speed: 0.1
    nozzle_speed: 1.5
    cure_time: 900.0
