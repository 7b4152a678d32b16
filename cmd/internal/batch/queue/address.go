package queue

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
)

const connectTimeout = 10 * time.Second

// Address says where a queue's database is. It prints without its password.
type Address struct {
	config *pgxpool.Config
}

// ParseAddress reads a postgres:// URL. Its errors never quote the URL, since
// there is no telling which part of a malformed one is the password.
func ParseAddress(url string) (Address, error) {
	const form = "write postgres://USER:PASSWORD@HOST:PORT/DATABASE"
	scheme, rest, _ := strings.Cut(url, "://")
	if scheme != "postgres" && scheme != "postgresql" {
		return Address{}, errors.New("the queue is not a PostgreSQL URL; " + form)
	}
	// Part of such a password would be taken for the host or the database, and be shown.
	if at := strings.LastIndex(rest, "@"); at >= 0 && strings.ContainsAny(rest[:at], "@/?#") {
		return Address{}, errors.New("the queue's URL is ambiguous; in a name or a password, write @ as %40, / as %2F, ? as %3F and # as %23")
	}
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return Address{}, errors.New("the queue's URL or one of its options is not valid; " + form + ", with % in a password as %25")
	}
	config.ConnConfig.ConnectTimeout = cmp.Or(config.ConnConfig.ConnectTimeout, connectTimeout)
	if !strings.Contains(rest, "pool_max_conns=") {
		// pgx would open one for each CPU, and a server allows only so many.
		config.MaxConns = 2
	}
	return Address{config}, nil
}

func (a Address) String() string {
	c := a.config.ConnConfig
	return fmt.Sprintf("postgres://%s@%s/%s", c.User, net.JoinHostPort(c.Host, strconv.Itoa(int(c.Port))), c.Database)
}
