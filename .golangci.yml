version: "2"
run:
  build-tags: [virtualpi, kernel]
linters:
  default: standard
  enable: [depguard, errorlint, revive, unconvert, unparam]
  settings:
    # Imports run one way: see docs/architecture.md.
    depguard:
      rules:
        leaves:
          files: ["${base-path}/dsp/**", "${base-path}/midi/**", "${base-path}/gpio/**", "${base-path}/deploy/**", "!$test"]
          deny: [{pkg: treadle/firmware}, {pkg: treadle/board}]
        board:
          files: ["${base-path}/board/**", "!$test"]
          deny: [{pkg: treadle/firmware}, {pkg: treadle/dsp}, {pkg: treadle/deploy}]
        firmware:
          files: ["${base-path}/firmware/**", "!$test"]
          deny: [{pkg: treadle/board}, {pkg: treadle/gpio}, {pkg: treadle/deploy}]
        cmd:
          files: ["${base-path}/cmd/**", "!$test"]
          deny: [{pkg: treadle/dsp}, {pkg: treadle/midi}, {pkg: treadle/gpio}]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
