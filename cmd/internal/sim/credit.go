package sim

import (
	"math/big"
	"math/bits"
	"strconv"

	"github.com/blstune/blstune/analysis/network"
)

// wholeLink is a slope of one link rate. Credit is counted in picoseconds times
// slope, so it is exact for any BW of up to 18 decimals.
const wholeLink = 1e18

// amount is an unsigned 128-bit quantity of credit.
type amount struct{ high, low uint64 }

func product(d Time, slope uint64) amount {
	high, low := bits.Mul64(uint64(d), slope)
	return amount{high, low}
}

func (a amount) less(b amount) bool {
	return a.high < b.high || a.high == b.high && a.low < b.low
}

func (a amount) plus(b amount) amount {
	low, carry := bits.Add64(a.low, b.low, 0)
	return amount{a.high + b.high + carry, low}
}

// minus stops at zero.
func (a amount) minus(b amount) amount {
	if a.less(b) {
		return amount{}
	}
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return amount{a.high - b.high - borrow, low}
}

func (a amount) float() float64 { return float64(a.high)*0x1p64 + float64(a.low) }

// shaper is a port's BLS setting in units of credit.
type shaper struct {
	sendSlope, idleSlope uint64
	ceiling, resume      amount // L_M and L_R
}

func newShaper(setting *network.Shaper, linkRate float64) *shaper {
	whole := big.NewRat(wholeLink, 1)
	idle := truncate(new(big.Rat).Mul(decimal(setting.BW), whole)).low
	idle = min(max(idle, 1), wholeLink-1)

	perBit := new(big.Rat).Mul(whole, big.NewRat(int64(Second), 1))
	perBit.Quo(perBit, decimal(linkRate))
	resume := truncate(new(big.Rat).Mul(decimal(setting.ResumeCredit), perBit))
	ceiling := truncate(new(big.Rat).Mul(decimal(setting.MaxCredit), perBit))
	if !resume.less(ceiling) {
		ceiling = resume.plus(amount{low: 1})
	}
	return &shaper{sendSlope: wholeLink - idle, idleSlope: idle, ceiling: ceiling, resume: resume}
}

// decimal returns x as it was written: 0.46, not the nearest binary fraction.
func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return r
}

// truncate rounds down, and caps at more than any run can accumulate.
func truncate(r *big.Rat) amount {
	n := new(big.Int).Quo(r.Num(), r.Denom())
	if n.BitLen() > 126 {
		return amount{high: 1 << 62}
	}
	high, low := n.QuoRem(n, new(big.Int).Lsh(big.NewInt(1), 64), new(big.Int))
	return amount{high.Uint64(), low.Uint64()}
}

// credit is the state of a shaper. The zero value is the initial one.
type credit struct {
	level amount
	low   bool // SCT ranks below RC
}

// send advances c over a time in which SCT is on the wire, at either priority.
func (s *shaper) send(c *credit, d Time) {
	c.level = c.level.plus(product(d, s.sendSlope))
	if !c.level.less(s.ceiling) {
		c.level, c.low = s.ceiling, true
	}
}

// rest advances c over a time in which it is not.
func (s *shaper) rest(c *credit, d Time) {
	c.level = c.level.minus(product(d, s.idleSlope))
	if !s.resume.less(c.level) {
		c.low = false
	}
}
