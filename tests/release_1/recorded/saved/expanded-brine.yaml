name: Brine concentrator, MVR with feed exchangers
liquor: nacl
units:
  feed: {type: feed, flow: 40 t/h, solids: 3 %, temperature: 25 degC}
  steam: {type: steam, temperature: 110 degC}
  product: {type: product, solids: 18 %}
  calandria_1: {type: calandria, U: 2800 W/m2/K, area: free}
  body_1: {type: body, effect: 1, heat_loss: 0.5 %, pressure: 1 atm}
  compressor: {type: compressor, efficiency: 78 %}
  pressure_control: {type: split_range, make_up: = steam.out.flow, surplus: = vapor_split_1.onward.flow}
  chest_header_1: {type: mixer}
  vapor_split_1:
    type: splitter
    outlets: [onward, suction]
  condenser: {type: surface_condenser}
  recovery_split:
    type: splitter
    outlets: [condensate, product]
    product.flow: = product.flow
  condensate_exchanger: {type: exchanger, U: 3000 W/m2/K, approach: 4 K}
  product_exchanger: {type: exchanger, U: 2000 W/m2/K, approach: 6 K}
  recovery_mixer: {type: mixer}
streams:
- calandria_1.heat -> body_1.heat
- steam.out -> chest_header_1.in_1
- compressor.discharge -> chest_header_1.in_2
- chest_header_1.out -> calandria_1.steam
- body_1.vapor -> vapor_split_1.feed
- vapor_split_1.suction -> compressor.suction
- vapor_split_1.onward -> condenser.vapor
- feed.out -> recovery_split.feed
- recovery_split.condensate -> condensate_exchanger.cold
- recovery_split.product -> product_exchanger.cold
- calandria_1.condensate -> condensate_exchanger.hot
- condensate_exchanger.heated -> recovery_mixer.in_1
- product_exchanger.heated -> recovery_mixer.in_2
- recovery_mixer.out -> body_1.feed
- body_1.liquor -> product_exchanger.hot
- product_exchanger.cooled -> product.into
