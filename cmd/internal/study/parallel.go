package study

import (
	"cmp"
	"context"

	"golang.org/x/sync/errgroup"
)

// Parallel returns work(0) to work(n−1), computed by so many jobs at once.
func Parallel[T any](ctx context.Context, n, jobs int, work func(ctx context.Context, i int) (T, error)) ([]T, error) {
	values := make([]T, n)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i := range n {
		group.Go(func() (err error) {
			if err = ctx.Err(); err == nil {
				values[i], err = work(ctx, i)
			}
			return cmp.Or(err, ctx.Err())
		})
	}
	return values, group.Wait()
}
