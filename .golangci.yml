version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - intrange
    - nilerr
    - nolintlint
    - unconvert
    - usetesting
    - wastedassign
  settings:
    depguard:
      # The layers of docs/architecture.md. Each rule lists what its files may import
      # of this module. Tests may reach across the library's layers, but not out of it.
      rules:
        library:
          files: ["$all", "!${base-path}/cmd/**", "!${base-path}/tools/**", "!${base-path}/examples/**"]
          deny:
            - { pkg: github.com/mbgm/mbgm-matroid/cmd, desc: the library imports no program }
            - { pkg: github.com/mbgm/mbgm-matroid/tools, desc: the library imports no program }
            - { pkg: github.com/mbgm/mbgm-matroid/examples, desc: the library imports no program }
        programs:
          files: ["${base-path}/cmd/**", "${base-path}/examples/**"]
          deny:
            - { pkg: github.com/mbgm/mbgm-matroid/tools, desc: only tools import tools }
        # These two are copied into each new Go plugin, so they import no other module.
        framework:
          files: ["${base-path}/framework/**", "!$test"]
          allow:
            - $gostd
            - github.com/mbgm/mbgm-matroid/framework
        oracles:
          files: ["${base-path}/oracles/**", "!$test"]
          allow:
            - $gostd
            - github.com/mbgm/mbgm-matroid/framework
            - github.com/mbgm/mbgm-matroid/oracles
        internal:
          files: ["${base-path}/internal/**", "!$test"]
          list-mode: lax
          deny: &module
            - { pkg: github.com/mbgm/mbgm-matroid, desc: see the layers in docs/architecture.md }
          allow:
            - github.com/mbgm/mbgm-matroid/internal
        metric:
          files: ["${base-path}/metric/**", "!$test"]
          list-mode: lax
          deny: *module
          allow:
            - github.com/mbgm/mbgm-matroid/internal
            - github.com/mbgm/mbgm-matroid/metric
        intersect:
          files: ["${base-path}/intersect/**", "!$test"]
          list-mode: lax
          deny: *module
          allow:
            - github.com/mbgm/mbgm-matroid/framework
            - github.com/mbgm/mbgm-matroid/internal/intmap
            - github.com/mbgm/mbgm-matroid/internal/parallel
            - github.com/mbgm/mbgm-matroid/intersect
        plugins:
          files: ["${base-path}/plugins/**", "!$test", "!${base-path}/plugins/internal/fake/**"]
          list-mode: lax
          deny: *module
          allow:
            - github.com/mbgm/mbgm-matroid/framework
            - github.com/mbgm/mbgm-matroid/internal/intmap
            - github.com/mbgm/mbgm-matroid/internal/parallel
            - github.com/mbgm/mbgm-matroid/plugins
        solve:
          files: ["${base-path}/solve/**", "!$test", "!${base-path}/solve/internal/core/coretest/**"]
          list-mode: lax
          deny: *module
          allow:
            - github.com/mbgm/mbgm-matroid/framework
            - github.com/mbgm/mbgm-matroid/internal
            - github.com/mbgm/mbgm-matroid/intersect
            - github.com/mbgm/mbgm-matroid/metric
            - github.com/mbgm/mbgm-matroid/oracles # which merged floors are made of
            - github.com/mbgm/mbgm-matroid/solve/internal
        # A bound is checked with none of the code that found it.
        check:
          files: ["${base-path}/solve/internal/check/**", "!$test"]
          list-mode: lax
          deny: *module
          allow:
            - github.com/mbgm/mbgm-matroid/framework
            - github.com/mbgm/mbgm-matroid/internal/intmap
            - github.com/mbgm/mbgm-matroid/internal/parallel
            - github.com/mbgm/mbgm-matroid/intersect
            - github.com/mbgm/mbgm-matroid/metric
            - github.com/mbgm/mbgm-matroid/solve/internal/check
        command:
          files: ["${base-path}/cmd/mbgm-matroid/internal/**", "!$test"]
          deny:
            - { pkg: github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/cli, desc: cli is the top layer of the command }
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    # Unchecked Close and Fprint. Written files are checked when they are committed.
    presets:
      - std-error-handling

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
