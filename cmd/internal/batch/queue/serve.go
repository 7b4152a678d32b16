package queue

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

// Solver answers requests about one input, one at a time.
type Solver func(ctx context.Context, request []byte) (answer []byte, err error)

// farewell bounds the tidying up after an interrupt.
const farewell = 5 * time.Second

// Serve works on jobs, up to slots at once, until ctx ends. It then hands back
// the unfinished ones and returns the number that it answered. It outlasts any
// outage of the database. load is called when a slot meets a new input.
func (q *Queue) Serve(ctx context.Context, slots int, load func(input []byte) (Solver, error)) (int, error) {
	w := &worker{queue: q, id: rand.Text(), load: load, slots: make(chan *slot, slots), held: map[int64]int{}}
	for range slots {
		w.slots <- &slot{}
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, w)
	client, err := river.NewClient(riverpgxv5.New(q.pool), &river.Config{
		ID:                          w.id,
		Schema:                      schema,
		Logger:                      quiet(),
		Queues:                      map[string]river.QueueConfig{q.name(): {MaxWorkers: slots}},
		Workers:                     workers,
		FetchCooldown:               time.Millisecond,
		PollOnly:                    true, // listening would take one more connection for each worker
		FetchPollInterval:           pollEvery,
		JobTimeout:                  -1,
		CompletedJobRetentionPeriod: retention,
	})
	if err != nil {
		return 0, err
	}
	// If ctx itself stopped River, the interrupted jobs would count as failed attempts.
	lasting := context.WithoutCancel(ctx)
	if err := client.Start(lasting); err != nil {
		return 0, fmt.Errorf("cannot serve the queue %s: %s", q.address, cause(err))
	}

	database := contact{queue: q}
	for alive := true; alive; alive = sleep(ctx, q.lease/5) {
		if err := w.renew(ctx); ctx.Err() == nil {
			database.observe(err)
		}
	}

	stopping, cancel := context.WithTimeout(lasting, farewell)
	defer cancel()
	err = client.StopAndCancel(stopping)
	if err == nil {
		_, err = q.pool.Exec(stopping, `DELETE FROM blstune.worker WHERE id = $1`, w.id)
	}
	if err != nil {
		q.notify("could not sign off from the queue; other workers will take over any unfinished job")
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.answered, nil
}

type worker struct {
	river.WorkerDefaults[jobArgs]
	queue *Queue
	id    string
	load  func(input []byte) (Solver, error)
	slots chan *slot

	mutex sync.Mutex
	// held counts the runs of each job in hand: one taken for dead may come back to its own worker.
	held     map[int64]int
	answered int
}

// slot keeps the last input loaded, which the next job most likely shares.
type slot struct {
	input string
	solve Solver
}

// renew shows that the worker lives, and extends the leases of the jobs in
// hand. A job whose delivery or answer was lost is not in hand, so it expires.
func (w *worker) renew(ctx context.Context) error {
	w.mutex.Lock()
	held := slices.Collect(maps.Keys(w.held))
	w.mutex.Unlock()
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	_, err := w.queue.pool.Exec(ctx, `
		WITH renewed AS (
			UPDATE blstune.river_job SET attempted_at = now() WHERE id IN (
				SELECT id FROM blstune.river_job WHERE id = ANY($3) AND state = 'running' FOR UPDATE SKIP LOCKED))
		INSERT INTO blstune.worker VALUES ($1, $2, now()) ON CONFLICT (id) DO UPDATE SET seen_at = now()`,
		w.id, w.queue.version, held)
	return err
}

func (w *worker) Work(ctx context.Context, job *river.Job[jobArgs]) (err error) {
	w.mutex.Lock()
	w.held[job.ID]++
	w.mutex.Unlock()
	s := <-w.slots
	defer func() {
		w.slots <- s
		w.mutex.Lock()
		defer w.mutex.Unlock()
		if w.held[job.ID]--; w.held[job.ID] == 0 {
			delete(w.held, job.ID)
		}
		if err == nil {
			w.answered++
		}
	}()

	if job.Args.Format != format {
		return fmt.Errorf("the job has format %d and the worker knows format %d", job.Args.Format, format)
	}
	if err := w.fill(ctx, s, job.Args.Input); err != nil {
		return err
	}
	answer, err := s.solve(ctx, []byte(job.Args.Request))
	if err != nil {
		return err
	}
	return river.RecordOutput(ctx, string(answer))
}

// NextRetry replaces River's back-off, which grows to minutes.
func (w *worker) NextRetry(*river.Job[jobArgs]) time.Time { return time.Now().Add(w.queue.lease / 5) }

// fill makes the slot ready for requests about an input.
func (w *worker) fill(ctx context.Context, s *slot, input string) error {
	if s.input == input {
		return nil
	}
	var content []byte
	query, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	switch err := w.queue.pool.QueryRow(query, `SELECT content FROM blstune.input WHERE digest = $1`, input).Scan(&content); {
	case errors.Is(err, pgx.ErrNoRows):
		return errors.New("the job's input was deleted from the database")
	case err != nil:
		return river.JobSnooze(time.Second) // an outage is no fault of the job
	}
	solve, err := w.load(content)
	if err == nil {
		*s = slot{input, solve}
	}
	return err
}
