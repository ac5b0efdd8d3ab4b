name: Skim milk, four effects with a thermocompressor
liquor: {name: milk, fat: 1 %}
units:
  feed: {type: feed, flow: 30 t/h, solids: 9 %, temperature: 6 degC}
  steam: {type: steam, pressure: 9 bar g}
  product: {type: product, solids: 48 %}
  calandria_1: {type: calandria, U: 2400 W/m2/K, area: free}
  body_1: {type: body, effect: 1}
  calandria_2: {type: calandria, U: 2200 W/m2/K, area: = calandria_1.area}
  body_2: {type: body, effect: 2}
  calandria_3: {type: calandria, U: 1600 W/m2/K, area: = calandria_1.area}
  body_3: {type: body, effect: 3}
  calandria_4: {type: calandria, U: 1000 W/m2/K, area: = calandria_1.area}
  body_4: {type: body, effect: 4, saturation_temperature: 45 degC}
  thermocompressor: {type: thermocompressor, discharge.saturation_temperature: 70 degC}
  preheater_1: {type: heater, approach: 4 K}
  vapor_split_1:
    type: splitter
    outlets: [onward, suction, preheater]
  preheater_2: {type: heater, approach: 4 K}
  vapor_split_2:
    type: splitter
    outlets: [onward, preheater]
  condensate_flash_3: {type: flash_tank}
  condensate_pool_3: {type: mixer}
  chest_header_3: {type: mixer}
  preheater_3: {type: heater, approach: 4 K}
  vapor_split_3:
    type: splitter
    outlets: [onward, preheater]
  condensate_flash_4: {type: flash_tank}
  condensate_pool_4: {type: mixer}
  chest_header_4: {type: mixer}
  preheater_4: {type: heater, approach: 4 K}
  vapor_split_4:
    type: splitter
    outlets: [onward, preheater]
  condenser: {type: surface_condenser}
streams:
- calandria_1.heat -> body_1.heat
- calandria_2.heat -> body_2.heat
- calandria_3.heat -> body_3.heat
- calandria_4.heat -> body_4.heat
- steam.out -> thermocompressor.motive
- thermocompressor.discharge -> calandria_1.steam
- body_1.vapor -> vapor_split_1.feed
- vapor_split_1.suction -> thermocompressor.suction
- vapor_split_1.preheater -> preheater_1.steam
- vapor_split_1.onward -> calandria_2.steam
- body_2.vapor -> vapor_split_2.feed
- vapor_split_2.preheater -> preheater_2.steam
- calandria_2.condensate -> condensate_pool_3.in_1
- preheater_1.condensate -> condensate_pool_3.in_2
- condensate_pool_3.out -> condensate_flash_3.feed
- vapor_split_2.onward -> chest_header_3.in_1
- condensate_flash_3.vapor -> chest_header_3.in_2
- chest_header_3.out -> calandria_3.steam
- body_3.vapor -> vapor_split_3.feed
- vapor_split_3.preheater -> preheater_3.steam
- condensate_flash_3.liquid -> condensate_pool_4.in_1
- calandria_3.condensate -> condensate_pool_4.in_2
- preheater_2.condensate -> condensate_pool_4.in_3
- condensate_pool_4.out -> condensate_flash_4.feed
- vapor_split_3.onward -> chest_header_4.in_1
- condensate_flash_4.vapor -> chest_header_4.in_2
- chest_header_4.out -> calandria_4.steam
- body_4.vapor -> vapor_split_4.feed
- vapor_split_4.preheater -> preheater_4.steam
- vapor_split_4.onward -> condenser.vapor
- feed.out -> preheater_4.cold
- preheater_4.heated -> preheater_3.cold
- preheater_3.heated -> preheater_2.cold
- preheater_2.heated -> preheater_1.cold
- preheater_1.heated -> body_1.feed
- body_1.liquor -> body_2.feed
- body_2.liquor -> body_3.feed
- body_3.liquor -> body_4.feed
- body_4.liquor -> product.into
