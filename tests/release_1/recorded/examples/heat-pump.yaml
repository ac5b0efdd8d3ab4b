name: Juice at low temperature, boiled by an ammonia heat pump
liquor: juice
feed: {flow: 4 t/h, solids: 12 %, temperature: 35 degC}
product: {solids: 50 %}
units:
  body: {type: body, saturation_temperature: 35 degC}
  # Ammonia boils on the juice's vapor, is compressed, and condenses to boil the juice.
  heat_pump:
    type: heat_pump
    refrigerant: ammonia     # any fluid that CoolProp knows
    efficiency: 75 %         # of its compressor, isentropic
    U: 1500 W/m2/K
    driving_force: 8 K       # condensing ammonia above the boiling juice
    approach: 4 K            # vapor above the boiling ammonia
  vapor_split: splitter
  # The compressor's work must leave somehow: here, as surplus vapor.
  condenser: {type: surface_condenser, water_temperature: 20 degC}
streams:
  - feed -> body -> product
  - heat_pump.heat -> body
  - body.vapor -> vapor_split -> heat_pump
  - vapor_split -> condenser
