# A cane mill's quintuple effect. The factory's heaters and pans run on vapor bled from it.
name: Sugar mill, quintuple effect with bleeds
liquor: {name: sucrose, purity: 85 %}
feed: {flow: 300 t/h, solids: 13 Brix, temperature: 112 degC}
product: {solids: 65 Brix}
steam: {pressure: 1.1 bar g}  # turbine exhaust
train:
  effects: 5
  U: [2900 W/m2/K, 2400 W/m2/K, 1900 W/m2/K, 1300 W/m2/K, 650 W/m2/K]
  area: [3500 m2, 2400 m2, free, free, free]
  bleeds: {1: 45 t/h, 2: 25 t/h, 3: 10 t/h}
  condensate_flash: true
  line_loss: 0.3 K
  last_effect: {pressure: 15 kPa}
  condenser: {type: barometric, water_temperature: 32 degC}
units:  # the last three bodies are to be alike
  calandria_4: {area: = calandria_3.area}
  calandria_5: {area: = calandria_3.area}
