name: Salt crystallizer, four effects with a centrifuge
liquor: nacl
units:
  feed: {type: feed, flow: 120 t/h, solids: 25.5 %, temperature: 50 degC}
  steam: {type: steam, pressure: 2.5 bar g}
  product: {type: product}
  calandria_1: {type: calandria, U: 2800 W/m2/K, area: free}
  body_1: {type: body, effect: 1, liquor.crystals: 35 %}
  calandria_2: {type: calandria, U: 2600 W/m2/K, area: = calandria_1.area}
  body_2: {type: body, effect: 2, solids: = body_1.solids}
  calandria_3: {type: calandria, U: 2300 W/m2/K, area: = calandria_1.area}
  body_3: {type: body, effect: 3, solids: = body_1.solids}
  calandria_4: {type: calandria, U: 1900 W/m2/K, area: = calandria_1.area}
  body_4: {type: body, effect: 4, pressure: 8 kPa, solids: = body_1.solids}
  condenser: {type: surface_condenser}
  feed_split:
    type: splitter
    outlets: [effect_1, effect_2, effect_3, effect_4]
  product_mixer: {type: mixer}
  centrifuge: {type: centrifuge, wetness: 3 %}
streams:
- calandria_1.heat -> body_1.heat
- calandria_2.heat -> body_2.heat
- calandria_3.heat -> body_3.heat
- calandria_4.heat -> body_4.heat
- steam.out -> calandria_1.steam
- body_1.vapor -> calandria_2.steam
- body_2.vapor -> calandria_3.steam
- body_3.vapor -> calandria_4.steam
- body_4.vapor -> condenser.vapor
- feed.out -> feed_split.feed
- feed_split.effect_1 -> body_1.feed
- feed_split.effect_2 -> body_2.feed
- feed_split.effect_3 -> body_3.feed
- feed_split.effect_4 -> body_4.feed
- body_1.liquor -> product_mixer.in_1
- body_2.liquor -> product_mixer.in_2
- body_3.liquor -> product_mixer.in_3
- body_4.liquor -> product_mixer.in_4
- product_mixer.out -> centrifuge.feed
- centrifuge.cake -> product.into
