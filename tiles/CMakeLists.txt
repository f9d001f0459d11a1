lumr_layer(tiles BELOW core)
