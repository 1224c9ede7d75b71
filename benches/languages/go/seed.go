// The Go side of benches/languages.py, which says what this does and prints.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strconv"
	"time"

	"sparsix"
)

func must[T any](result T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return result
}

func main() {
	ctx := context.Background()
	genome := must(sparsix.OpenGenome(ctx, os.Args[1], sparsix.Nucleotides, 0, nil))
	searcher := must(sparsix.NewSearcher(genome, sparsix.SearchSettings{Kind: sparsix.MatchSuperMaximal}))
	reader := must(sparsix.OpenReader(os.Args[2], sparsix.Nucleotides))
	reader.BatchBytes = must(strconv.Atoi(os.Args[3]))
	var batches []*sparsix.Batch
	for batch := must(sparsix.NewBatch()); must(reader.Next(batch)); batch = must(sparsix.NewBatch()) {
		batches = append(batches, batch)
	}

	for range 2 {
		began, sum := time.Now(), 0
		for _, batch := range batches {
			for _, hit := range must(searcher.Collect(ctx, batch, nil)) {
				sum += hit.Query + hit.QueryStart + hit.Length + hit.Sequence + hit.Start + hit.Count + int(hit.Strand)
			}
		}
		fmt.Println(time.Since(began).Seconds(), sum)
	}
}
