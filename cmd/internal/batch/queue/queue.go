// Package queue spreads jobs over several machines, with River on PostgreSQL.
// It carries requests and answers without looking into them. A job may run
// twice, so the same request must always get the same answer.
//
// River rescues a dead worker's job only after a time limit on the whole job,
// which either cuts long searches off or takes hours. So jobs here have no
// limit, but a short lease that their worker keeps renewing.
package queue

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
)

const (
	// format is the version of the tables and of jobArgs.
	format = 1
	// schema keeps these tables apart from any other user of the database.
	schema = "blstune"
	// maxAttempts stops a job that kills its worker from killing them all.
	maxAttempts = 5
	// retention is how long answers wait for a submitter that has gone away.
	retention = 7 * 24 * time.Hour
	// queryTimeout turns a connection that has fallen silent into an error.
	queryTimeout = 30 * time.Second
)

// Queue is a connection to the jobs of one version of the tool.
type Queue struct {
	address Address
	pool    *pgxpool.Pool
	version string
	notify  func(message string)

	// lease is how long a worker may stay silent before it is taken for dead.
	lease time.Duration
	// outage is how long a submitter waits for a database that has gone away.
	outage time.Duration
}

// jobArgs is a job as River stores it.
type jobArgs struct {
	Format int `json:"format"`
	// Input is the digest of a row of the input table.
	Input   string `json:"input"`
	Request string `json:"request"`
}

func (jobArgs) Kind() string { return "blstune_points" }

// Open connects to the database, and sets up its tables on first use. Only
// submitters and workers of one version meet. notify is told of what a user
// who is waiting would want to know.
func Open(ctx context.Context, address Address, version string, notify func(message string)) (*Queue, error) {
	pool, err := pgxpool.NewWithConfig(ctx, address.config.Copy())
	if err != nil {
		return nil, err
	}
	q := &Queue{address: address, pool: pool, version: version, notify: notify, lease: 5 * time.Second, outage: 2 * time.Minute}
	if err := pool.Ping(ctx); err != nil {
		q.Close()
		return nil, fmt.Errorf("cannot reach the queue %s: %s; check the URL, and that PostgreSQL runs there and accepts this machine", address, cause(err))
	}
	if err := q.setUp(ctx); err != nil {
		q.Close()
		return nil, fmt.Errorf("cannot set up the queue %s: %w", address, err)
	}
	return q, nil
}

// Close ends the connection.
func (q *Queue) Close() { q.pool.Close() }

// name is the River queue of this version of the tool.
func (q *Queue) name() string { return digest(fmt.Append(nil, format, " ", q.version)) }

func digest(data []byte) string { return fmt.Sprintf("%.16x", sha256.Sum256(data)) }

// cause shortens a pgx error, which has a line for each attempt to connect.
func cause(err error) string {
	text := err.Error()
	return strings.TrimSpace(text[strings.LastIndex(text, "\n")+1:])
}

// quiet replaces River's logger, which writes to standard output. Lost
// connections, its only news, are reported once through notify.
func quiet() *slog.Logger { return slog.New(slog.DiscardHandler) }

const createTables = `
	CREATE SCHEMA IF NOT EXISTS blstune;
	CREATE TABLE blstune.input (digest text PRIMARY KEY, content bytea NOT NULL, submitted_at timestamptz NOT NULL);
	CREATE TABLE blstune.worker (id text PRIMARY KEY, version text NOT NULL, seen_at timestamptz NOT NULL);
	CREATE TABLE blstune.format (version integer NOT NULL)`

func (q *Queue) setUp(ctx context.Context) (err error) {
	// Workers that start together take turns. Closing the connection ends the turn.
	turn, err := pgx.ConnectConfig(ctx, q.address.config.ConnConfig)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, turn.Close(ctx)) }()
	if _, err := turn.Exec(ctx, `SELECT pg_advisory_lock(hashtext('blstune set-up'))`); err != nil {
		return err
	}
	if err := ensureTables(ctx, turn); err != nil {
		return err
	}
	migrator, err := rivermigrate.New(riverpgxv5.New(q.pool), &rivermigrate.Config{Schema: schema, Logger: quiet()})
	if err != nil {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	return err
}

func ensureTables(ctx context.Context, conn *pgx.Conn) error {
	var exists bool
	if err := conn.QueryRow(ctx, `SELECT to_regclass('blstune.format') IS NOT NULL`).Scan(&exists); err != nil {
		return err
	}
	if !exists {
		// Statements sent together run as one transaction.
		if _, err := conn.Exec(ctx, fmt.Sprintf("%s; INSERT INTO blstune.format VALUES (%d)", createTables, format)); err != nil {
			return fmt.Errorf("%w; the first user needs the CREATE privilege on the database", err)
		}
	}
	var found int
	if err := conn.QueryRow(ctx, `SELECT version FROM blstune.format`).Scan(&found); err != nil {
		return err
	}
	if found != format {
		return fmt.Errorf("its tables have format %d and this blstune knows format %d; use a newer blstune, or another database", found, format)
	}
	return nil
}

// contact tells the user when the database is lost and when it is back.
type contact struct {
	queue  *Queue
	lostAt time.Time
}

// observe takes the outcome of a query, and returns how long queries have been failing.
func (c *contact) observe(err error) time.Duration {
	switch {
	case err == nil && !c.lostAt.IsZero():
		c.lostAt = time.Time{}
		c.queue.notify("the queue is back")
	case err != nil && c.lostAt.IsZero():
		c.lostAt = time.Now()
		c.queue.notify(fmt.Sprintf("lost the queue %s: %s; trying again", c.queue.address, cause(err)))
	case err != nil:
		return time.Since(c.lostAt)
	}
	return 0
}

// sleep reports whether d passed before ctx ended.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
