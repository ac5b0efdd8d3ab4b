name: Sugar mill, quintuple effect with bleeds
liquor: {name: sucrose, purity: 85 %}
units:
  feed: {type: feed, flow: 300 t/h, solids: 13 Brix, temperature: 112 degC}
  steam: {type: steam, pressure: 1.1 bar g}
  product: {type: product, solids: 65 Brix}
  calandria_1: {type: calandria, U: 2900 W/m2/K, area: 3500 m2}
  body_1: {type: body, effect: 1}
  calandria_2: {type: calandria, U: 2400 W/m2/K, area: 2400 m2}
  body_2: {type: body, effect: 2}
  calandria_3: {type: calandria, U: 1900 W/m2/K, area: free}
  body_3: {type: body, effect: 3}
  calandria_4: {type: calandria, U: 1300 W/m2/K, area: = calandria_3.area}
  body_4: {type: body, effect: 4}
  calandria_5: {type: calandria, U: 650 W/m2/K, area: = calandria_3.area}
  body_5: {type: body, effect: 5, pressure: 15 kPa}
  bleed_1: {type: sink, flow: 45 t/h}
  vapor_split_1:
    type: splitter
    outlets: [onward, bleed]
  line_1: {type: valve, line_loss: 0.3 K}
  bleed_2: {type: sink, flow: 25 t/h}
  vapor_split_2:
    type: splitter
    outlets: [onward, bleed]
  line_2: {type: valve, line_loss: 0.3 K}
  condensate_flash_3: {type: flash_tank}
  chest_header_3: {type: mixer}
  bleed_3: {type: sink, flow: 10 t/h}
  vapor_split_3:
    type: splitter
    outlets: [onward, bleed]
  line_3: {type: valve, line_loss: 0.3 K}
  condensate_flash_4: {type: flash_tank}
  condensate_pool_4: {type: mixer}
  chest_header_4: {type: mixer}
  line_4: {type: valve, line_loss: 0.3 K}
  condensate_flash_5: {type: flash_tank}
  condensate_pool_5: {type: mixer}
  chest_header_5: {type: mixer}
  condenser: {type: barometric_condenser, water_temperature: 32 degC}
streams:
- calandria_1.heat -> body_1.heat
- calandria_2.heat -> body_2.heat
- calandria_3.heat -> body_3.heat
- calandria_4.heat -> body_4.heat
- calandria_5.heat -> body_5.heat
- steam.out -> calandria_1.steam
- body_1.vapor -> vapor_split_1.feed
- vapor_split_1.bleed -> bleed_1.into
- vapor_split_1.onward -> line_1.feed
- line_1.out -> calandria_2.steam
- body_2.vapor -> vapor_split_2.feed
- vapor_split_2.bleed -> bleed_2.into
- vapor_split_2.onward -> line_2.feed
- calandria_2.condensate -> condensate_flash_3.feed
- line_2.out -> chest_header_3.in_1
- condensate_flash_3.vapor -> chest_header_3.in_2
- chest_header_3.out -> calandria_3.steam
- body_3.vapor -> vapor_split_3.feed
- vapor_split_3.bleed -> bleed_3.into
- vapor_split_3.onward -> line_3.feed
- condensate_flash_3.liquid -> condensate_pool_4.in_1
- calandria_3.condensate -> condensate_pool_4.in_2
- condensate_pool_4.out -> condensate_flash_4.feed
- line_3.out -> chest_header_4.in_1
- condensate_flash_4.vapor -> chest_header_4.in_2
- chest_header_4.out -> calandria_4.steam
- body_4.vapor -> line_4.feed
- condensate_flash_4.liquid -> condensate_pool_5.in_1
- calandria_4.condensate -> condensate_pool_5.in_2
- condensate_pool_5.out -> condensate_flash_5.feed
- line_4.out -> chest_header_5.in_1
- condensate_flash_5.vapor -> chest_header_5.in_2
- chest_header_5.out -> calandria_5.steam
- body_5.vapor -> condenser.vapor
- feed.out -> body_1.feed
- body_1.liquor -> body_2.feed
- body_2.liquor -> body_3.feed
- body_3.liquor -> body_4.feed
- body_4.liquor -> body_5.feed
- body_5.liquor -> product.into
