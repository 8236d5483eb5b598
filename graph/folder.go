package graph

import "context"

type folderKey struct{}

// WithResultFolder returns a context that tells blocks where the run's results are saved.
func WithResultFolder(ctx context.Context, dir string) context.Context {
	return context.WithValue(ctx, folderKey{}, dir)
}

// ResultFolder returns, in Start, the folder of the run's results, for a block that keeps a log.
// It is empty if nothing is saved.
func ResultFolder(ctx context.Context) string {
	dir, _ := ctx.Value(folderKey{}).(string)
	return dir
}
