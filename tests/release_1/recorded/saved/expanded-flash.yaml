name: Seawater, 24-stage flash with brine recycle
liquor: seawater
units:
  feed: {type: feed, solids: 4.2 %, temperature: 30 degC}
  steam: {type: steam, temperature: 116 degC}
  product: {type: product, solids: 7 %}
  brine_heater: {type: heater, temperature: 106 degC}
  stage_1: {type: flash_stage, first: true, U: 2800 W/m2/K, area: free, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_2: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_3: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_4: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_5: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_6: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_7: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_8: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_9: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_10: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_11: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_12: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_13: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_14: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_15: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_16: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_17: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_18: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_19: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_20: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_21: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_22: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_23: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K}
  stage_24: {type: flash_stage, U: 2800 W/m2/K, area: = stage_1.area, non_equilibrium: 0.3 K, line_loss: 0.1 K, temperature: 40 degC}
  distillate: {type: sink, flow: 380 kg/s}
  feed_split:
    type: splitter
    outlets: [make_up, rejected]
  rejected: {type: sink, temperature: 37 degC}
  make_up_mixer: {type: mixer}
  brine_split:
    type: splitter
    outlets: [blowdown, recycle]
streams:
- steam.out -> brine_heater.steam
- brine_heater.heated -> stage_1.feed
- stage_1.brine -> stage_2.feed
- stage_2.brine -> stage_3.feed
- stage_3.brine -> stage_4.feed
- stage_4.brine -> stage_5.feed
- stage_5.brine -> stage_6.feed
- stage_6.brine -> stage_7.feed
- stage_7.brine -> stage_8.feed
- stage_8.brine -> stage_9.feed
- stage_9.brine -> stage_10.feed
- stage_10.brine -> stage_11.feed
- stage_11.brine -> stage_12.feed
- stage_12.brine -> stage_13.feed
- stage_13.brine -> stage_14.feed
- stage_14.brine -> stage_15.feed
- stage_15.brine -> stage_16.feed
- stage_16.brine -> stage_17.feed
- stage_17.brine -> stage_18.feed
- stage_18.brine -> stage_19.feed
- stage_19.brine -> stage_20.feed
- stage_20.brine -> stage_21.feed
- stage_21.brine -> stage_22.feed
- stage_22.brine -> stage_23.feed
- feed.out -> stage_24.cold
- stage_24.heated -> stage_23.cold
- stage_23.heated -> stage_22.cold
- stage_22.heated -> feed_split.feed
- feed_split.rejected -> rejected.into
- stage_23.brine -> make_up_mixer.in_1
- feed_split.make_up -> make_up_mixer.in_2
- make_up_mixer.out -> stage_24.feed
- stage_24.brine -> brine_split.feed
- brine_split.blowdown -> product.into
- brine_split.recycle -> stage_21.cold
- stage_21.heated -> stage_20.cold
- stage_20.heated -> stage_19.cold
- stage_19.heated -> stage_18.cold
- stage_18.heated -> stage_17.cold
- stage_17.heated -> stage_16.cold
- stage_16.heated -> stage_15.cold
- stage_15.heated -> stage_14.cold
- stage_14.heated -> stage_13.cold
- stage_13.heated -> stage_12.cold
- stage_12.heated -> stage_11.cold
- stage_11.heated -> stage_10.cold
- stage_10.heated -> stage_9.cold
- stage_9.heated -> stage_8.cold
- stage_8.heated -> stage_7.cold
- stage_7.heated -> stage_6.cold
- stage_6.heated -> stage_5.cold
- stage_5.heated -> stage_4.cold
- stage_4.heated -> stage_3.cold
- stage_3.heated -> stage_2.cold
- stage_2.heated -> stage_1.cold
- stage_1.heated -> brine_heater.cold
- stage_1.distillate -> stage_2.tray
- stage_2.distillate -> stage_3.tray
- stage_3.distillate -> stage_4.tray
- stage_4.distillate -> stage_5.tray
- stage_5.distillate -> stage_6.tray
- stage_6.distillate -> stage_7.tray
- stage_7.distillate -> stage_8.tray
- stage_8.distillate -> stage_9.tray
- stage_9.distillate -> stage_10.tray
- stage_10.distillate -> stage_11.tray
- stage_11.distillate -> stage_12.tray
- stage_12.distillate -> stage_13.tray
- stage_13.distillate -> stage_14.tray
- stage_14.distillate -> stage_15.tray
- stage_15.distillate -> stage_16.tray
- stage_16.distillate -> stage_17.tray
- stage_17.distillate -> stage_18.tray
- stage_18.distillate -> stage_19.tray
- stage_19.distillate -> stage_20.tray
- stage_20.distillate -> stage_21.tray
- stage_21.distillate -> stage_22.tray
- stage_22.distillate -> stage_23.tray
- stage_23.distillate -> stage_24.tray
- stage_24.distillate -> distillate.into
