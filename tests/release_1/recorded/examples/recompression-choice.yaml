name: Skim milk, multiple effect against thermocompressor against MVR
liquor: milk
feed: {flow: 30 t/h, solids: 9 %, temperature: 70 degC}
product: {solids: 36 %}
steam: {temperature: 75 degC}
train:
  effects: 3
  U: 2000 W/m2/K
  last_effect: {saturation_temperature: 45 degC}
economics:
  steam: 20 USD/t
  electricity: 0.08 USD/kWh
  cooling_water: 0.05 USD/t
  interest: 10 %
  lifetime: 15 yr
  material: stainless_steel
optimize:
  vary:
    train.effects: {min: 1, max: 5}
    steam.temperature: {min: 50 degC, max: 80 degC}
    train.last_effect.saturation_temperature: {min: 45 degC, max: 68 degC}
  limits:
    effects.temperature: {max: 70 degC}   # hotter milk denatures
  alternatives:
    multiple effect: {}
    thermocompressor:
      steam.temperature: 175 degC   # the motive steam
      train.thermocompressor.motive_ratio: minton
      vary:
        train.thermocompressor.suction_effect: any
        train.thermocompressor.discharge.saturation_temperature: {min: 50 degC, max: 80 degC}
    MVR:
      train.compressor.efficiency: 78 %
      vary:
        train.effects: [1, 2]
