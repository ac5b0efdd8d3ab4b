# What tools/record_release.py records of release 1. It writes everything in recorded/.

# The names in the release's docs/python.md and the pages that it links to, by where they are
# found. Brackets mark those that users call or override, whose arguments are held too.
names:
  "evapflow:": load() Case Result Plant() CompiledPlant Optimum Comparison Sensitivity FitResult
    CaseError SolveError __version__
  "evapflow:Case.": with_values() to_dict() check() expand() simulate() optimize() compare()
    sweep() sensitivity() fit() build()
  "evapflow:Result.": to_dict() summary warnings effects streams value() audit() report() tables()
    figures()
  "evapflow:Optimum.": design save() to_dict() summary warnings effects streams value() audit()
    report() tables() figures()
  "evapflow:Comparison.": to_dict() warnings report() tables() figures()
  "evapflow:Sensitivity.": to_dict() report() tables() figures()
  "evapflow:FitResult.": summary rows() to_dict() to_frame() warnings save() report() tables()
    figures()
  "evapflow:Plant.": solve() compile()
  "evapflow:CompiledPlant.": solve()
  # A unit's options are the arguments of its `build`.
  "evapflow.units:": Unit() UNITS connect() variable() figure() equation() WATER VAPOR HEAT
    Feed.build() Steam.build() Water.build() Product.build() Sink.build() Body.build()
    Calandria.build() WaterCalandria.build() SurfaceCondenser.build() BarometricCondenser.build()
    Thermocompressor.build() Compressor.build() HeatPump.build() Turbine.build() Pump.build()
    VacuumPump.build() Ejector.build() Desuperheater.build() FlashTank.build() FlashStage.build()
    Centrifuge.build() Exchanger.build() Heater.build() Mixer.build() Splitter.build()
    Valve.build() SplitRange.build()
  "evapflow.units:Unit.": inlet() outlet() supply() show() carry() set_state() require() warn()
    work_in heat_lost
  "evapflow.properties.liquors:": Liquor() Limits() Option() Slurry() Crystal() LIQUORS
    load_liquor()
  "evapflow.properties.liquors:Liquor.": name source limits options bpe() enthalpy() density()
    viscosity() conductivity() solubility()
  "evapflow.properties.water:": saturation_pressure() saturation_temperature() liquid_enthalpy()
    latent_heat() vapor_enthalpy() vapor_entropy() vapor_density()
  "evapflow.properties.algebra:": exp log sqrt smooth_min() smooth_max()

# In evapflow.spec.kinds.
kinds: FLOW THROUGHPUT VOLUME_FLOW POWER DUTY AREA TEMPERATURE TEMPERATURE_DIFFERENCE PRESSURE
  PRESSURE_DIFFERENCE ENTHALPY HEAT_CAPACITY COEFFICIENT RESISTANCE HEAT_FLUX WETTING_RATE DENSITY
  VISCOSITY CONDUCTIVITY LENGTH VOLUME VELOCITY SPEED TIME NUMBER FRACTION SOLIDS EFFICIENCY

# The pages whose Python is kept, to be run as a user's script.
scripts: [python.md, extending.md, liquors.md]

# Only the release itself runs these. The files that they write are kept.
saving:
  - new saved/new.yaml
  - new saved/new.json
  - new saved/new.toml
  - optimize examples/caustic-best-effects.yaml --workers 1 --save saved/optimum.yaml
  - optimize examples/caustic-best-effects.yaml --workers 1 --save saved/optimum.json
  - optimize examples/recompression-choice.yaml --workers 1 --save saved/optimum.toml
  - fit examples/sugar-plant-data.yaml examples/sugar-plant-data.csv --save saved/fitted.yaml
  - fit examples/sugar-plant-data.yaml examples/sugar-plant-data.csv --save saved/fitted.json
  - fit examples/sugar-plant-data.yaml examples/sugar-plant-data.csv --save saved/fitted.toml
  - expand examples/brine-concentrator.yaml > saved/expanded-brine.yaml
  - expand examples/dairy-thermocompressor.yaml > saved/expanded-dairy.yaml
  - expand examples/heat-pump.yaml > saved/expanded-heat-pump.yaml
  - expand examples/multistage-flash.yaml > saved/expanded-flash.yaml
  - expand examples/salt-crystallizer.yaml > saved/expanded-salt.yaml
  - expand examples/sugar-mill.yaml > saved/expanded-sugar.yaml

# The exit status, JSON and CSV columns of these are kept, and of `run` on every example and
# every saved file.
commands:
  # The studies that the examples hold
  - optimize examples/caustic-best-effects.yaml --workers 1 --json
  - optimize examples/recompression-choice.yaml --workers 1 --json
  - sweep examples/uncertain-u.yaml --workers 1 --json
  - sensitivity examples/uncertain-u.yaml --workers 1 --sobol --json
  - fit examples/sugar-plant-data.yaml examples/sugar-plant-data.csv --out rows.csv --json
  # The keys that those do not show
  - run examples/caustic-triple.yaml --audit --json
  - compare examples/caustic-best-effects.yaml saved/optimum.yaml --json
  - >-
    optimize examples/caustic-best-effects.yaml --workers 1 --json
    --set 'optimize={vary: {train.effects: [2, 3, 12]}, pareto: {minimize: [steam, total_area]}}'
  - >-
    sweep examples/caustic-best-effects.yaml --workers 1 --out rows.csv --json
    --set 'sweep={steam.temperature: [60 degC, 120 degC], columns: [effects.area]}'
  - >-
    sweep examples/caustic-best-effects.yaml --workers 1 --out rows.csv --json
    --set 'optimize.vary={train.effects: [2, 3]}' --set 'sweep={feed.flow: [5 kg/s], optimize: true}'
  - sensitivity examples/caustic-triple.yaml --of total_area --json
  - check examples/caustic-triple.yaml --json
  - liquors --json
  - liquors naoh --json
  - liquors nacl --solids '30 %' --pressure '1 bar' --json
  # Success without JSON
  - --version
  - --help
  - schema
  - new --list
  - new --example sugar-mill
  - expand examples/caustic-triple.yaml
  - run examples/caustic-triple.yaml --units si
  - run examples/caustic-triple.yaml --units us
  # Wrong input
  - run
  - run examples/caustic-triple.yaml --no-such-flag
  - run missing.yaml --json
  - run examples/caustic-triple.yaml --set feed.flow=6 --json
  - check examples/caustic-triple.yaml --set 'product.flow=2 kg/s' --json
  - expand missing.yaml
  - new saved/new.yaml
  - optimize examples/caustic-triple.yaml --json
  - compare examples/caustic-best-effects.yaml missing.yaml --json
  - sweep examples/uncertain-u.yaml --set 'sweep.feed.flwo=[5 kg/s]' --json
  - sensitivity examples/caustic-triple.yaml --of nothing --json
  - fit examples/sugar-plant-data.yaml missing.csv --json
  - liquors nothing --json
  # No answer
  - run examples/caustic-triple.yaml --set 'steam.temperature=75 degC' --json
  - >-
    optimize examples/caustic-best-effects.yaml --workers 1 --json
    --set 'optimize={vary: {train.effects: [2]}, limits: {steam: {max: 1 kg/s}}}'
