module sparsix

go 1.24
