lumr_layer(coarse BELOW interface)
