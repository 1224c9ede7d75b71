module seed

go 1.24

require sparsix v0.0.0

replace sparsix => ../../../bindings/go
