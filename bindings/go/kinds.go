package sparsix

// cgo cannot use a C function as a value, so each entry of these tables wraps one.

// #include <sparsix.h>
import "C"

import "unsafe"

type cPartition = *C.sparsix_partition

var partitionKind = kind[cPartition]{
	free:      func(p cPartition) { C.sparsix_partition_free(p) },
	bytes:     func(p cPartition) size { return C.sparsix_partition_bytes(p) },
	savedSize: func(p cPartition) size { return C.sparsix_partition_saved_size(p) },
	save:      func(p cPartition, path *C.char) status { return C.sparsix_partition_save(p, path) },
	saveToBuffer: func(p cPartition, buffer []byte, written *size) status {
		return C.sparsix_partition_save_to_buffer(p, unsafe.Pointer(&buffer[0]), size(len(buffer)), written)
	},
	load: func(text cText, path *C.char, options cOptions, out *cPartition) status {
		return C.sparsix_partition_load(text, path, options, out)
	},
	loadBuffer: func(text cText, data []byte, options cOptions, out *cPartition) status {
		return C.sparsix_partition_load_from_buffer(text, unsafe.Pointer(&head(data)[0]), size(len(data)), options, out)
	},
}

type cLCE = *C.sparsix_lce

var lceKind = kind[cLCE]{
	free:      func(p cLCE) { C.sparsix_lce_free(p) },
	bytes:     func(p cLCE) size { return C.sparsix_lce_bytes(p) },
	savedSize: func(p cLCE) size { return C.sparsix_lce_saved_size(p) },
	save:      func(p cLCE, path *C.char) status { return C.sparsix_lce_save(p, path) },
	saveToBuffer: func(p cLCE, buffer []byte, written *size) status {
		return C.sparsix_lce_save_to_buffer(p, unsafe.Pointer(&buffer[0]), size(len(buffer)), written)
	},
	load: func(text cText, path *C.char, options cOptions, out *cLCE) status {
		return C.sparsix_lce_load(text, path, options, out)
	},
	loadBuffer: func(text cText, data []byte, options cOptions, out *cLCE) status {
		return C.sparsix_lce_load_from_buffer(text, unsafe.Pointer(&head(data)[0]), size(len(data)), options, out)
	},
}

type cTree = *C.sparsix_sst

var treeKind = kind[cTree]{
	free:      func(p cTree) { C.sparsix_sst_free(p) },
	bytes:     func(p cTree) size { return C.sparsix_sst_bytes(p) },
	savedSize: func(p cTree) size { return C.sparsix_sst_saved_size(p) },
	save:      func(p cTree, path *C.char) status { return C.sparsix_sst_save(p, path) },
	saveToBuffer: func(p cTree, buffer []byte, written *size) status {
		return C.sparsix_sst_save_to_buffer(p, unsafe.Pointer(&buffer[0]), size(len(buffer)), written)
	},
	load: func(text cText, path *C.char, options cOptions, out *cTree) status {
		return C.sparsix_sst_load(text, path, options, out)
	},
	loadBuffer: func(text cText, data []byte, options cOptions, out *cTree) status {
		return C.sparsix_sst_load_from_buffer(text, unsafe.Pointer(&head(data)[0]), size(len(data)), options, out)
	},
}

type cMatcher = *C.sparsix_matcher

var matcherKind = kind[cMatcher]{
	free:      func(p cMatcher) { C.sparsix_matcher_free(p) },
	bytes:     func(p cMatcher) size { return C.sparsix_matcher_bytes(p) },
	savedSize: func(p cMatcher) size { return C.sparsix_matcher_saved_size(p) },
	save:      func(p cMatcher, path *C.char) status { return C.sparsix_matcher_save(p, path) },
	saveToBuffer: func(p cMatcher, buffer []byte, written *size) status {
		return C.sparsix_matcher_save_to_buffer(p, unsafe.Pointer(&buffer[0]), size(len(buffer)), written)
	},
	load: func(text cText, path *C.char, options cOptions, out *cMatcher) status {
		return C.sparsix_matcher_load(text, path, options, out)
	},
	loadBuffer: func(text cText, data []byte, options cOptions, out *cMatcher) status {
		return C.sparsix_matcher_load_from_buffer(text, unsafe.Pointer(&head(data)[0]), size(len(data)), options, out)
	},
}
