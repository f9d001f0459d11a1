lumr_layer(core USES LAPACK::LAPACK)
