model_sources = files('model.c')
