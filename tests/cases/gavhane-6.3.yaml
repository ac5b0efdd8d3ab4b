name: Gavhane example 6.3
liquor: {cp: 4.187 kJ/kg/K}
feed: {flow: 5000 kg/h, solids: 5 %, temperature: 298 K}
product: {solids: 20 %}
steam: {temperature: 399 K}
train:
  effects: 1
  U: 2350 W/m2/K
  last_effect: {saturation_temperature: 373 K}
  bpe: 5 K
