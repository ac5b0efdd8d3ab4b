name: Gavhane example 6.12
liquor: {cp: 3.768 kJ/kg/K}
feed: {flow: 10000 kg/h, solids: 7 %, temperature: 353 K}
product: {solids: 40 %}
steam: {temperature: 408 K}
train:
  effects: 3
  U: [710 W/m2/K, 490 W/m2/K, 454 W/m2/K]
  last_effect: {saturation_temperature: 328 K}
  bpe: 10 K
