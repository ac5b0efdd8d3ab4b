name: Juice at low temperature, boiled by an ammonia heat pump
liquor: juice
units:
  feed: {type: feed, flow: 4 t/h, solids: 12 %, temperature: 35 degC}
  product: {type: product, solids: 50 %}
  body: {type: body, saturation_temperature: 35 degC}
  heat_pump: {type: heat_pump, refrigerant: ammonia, efficiency: 75 %, U: 1500 W/m2/K, driving_force: 8 K, approach: 4 K}
  vapor_split: {type: splitter}
  condenser: {type: surface_condenser, water_temperature: 20 degC}
streams:
- feed.out -> body.feed
- body.liquor -> product.into
- heat_pump.heat -> body.heat
- body.vapor -> vapor_split.feed
- vapor_split.out_1 -> heat_pump.vapor
- vapor_split.out_2 -> condenser.vapor
