# An evaporator plant. Change the values, then: evapflow run THIS_FILE
#
# Write each quantity with its unit, SI or US: 6 kg/s, 21.6 t/h, 167 degF, 2 barg, 26 inHg vacuum.
# What you leave out is solved for. Indent with spaces, not tabs.

name: My plant

liquor: naoh                # `evapflow liquors` lists the others
# Or, in its place, your own data:
# liquor:
#   cp: 3.9 kJ/kg/K
#   bpe: {unit: K, table: {0 %: 0, 20 %: 1.5, 40 %: 5, 60 %: 12}}

feed:
  flow: 6 kg/s
  solids: 14 %              # by mass; or 0.14
  temperature: 75 degC

product:
  solids: 40 %

steam:
  temperature: 120 degC     # or its pressure; with both, it is superheated

train:
  effects: 3
  liquor_path: forward      # backward, parallel, or an order such as [2, 3, 1]
  U: [3000 W/m2/K, 2000 W/m2/K, 1250 W/m2/K]    # one for each effect, or one for all
  area: equal               # to rate a plant, give its areas and leave out the feed's flow
  last_effect:
    pressure: 7 kPa         # or saturation_temperature, or boiling_temperature

  # More that a train may have:
  # heat_loss: 2 %          # of each effect's duty
  # line_loss: 1 K          # in the vapor line to the next chest
  # bleeds: {1: 0.2 kg/s}   # vapor taken from an effect
  # condensate_flash: true
