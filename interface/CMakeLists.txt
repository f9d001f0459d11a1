lumr_layer(interface BELOW tiles)
