// Package radio takes waveforms in and out of the graph: SigMF recordings, raw files, standard input
// and output, and GNU Radio's ZeroMQ stream blocks, through which it reaches any radio.
package radio

import (
	"time"

	"github.com/risflow/risflow/blocks/internal/sigmf"
	"github.com/risflow/risflow/blocks/internal/zeromq"
	"github.com/risflow/risflow/graph"
)

// standard is the file name of standard input and output.
const standard = "-"

// transport holds the parameters that source and sink share.
type transport struct {
	Datatype string  `param:"datatype" help:"sample type, such as cf32_le, ci16_le, ci8 or cu8; auto is cf32_le unless the suffix says otherwise; SigMF metadata overrides it"`
	Sockets  string  `param:"sockets" choices:"push-pull,pub-sub,req-rep" help:"the pair of ZeroMQ sockets"`
	Bind     bool    `param:"bind" help:"bind the ZeroMQ address rather than connect to it; GNU Radio's sinks bind and its sources connect"`
	TimeoutS float64 `param:"timeout_s" min:"0.01" max:"86400" help:"how long a ZeroMQ peer may be absent or silent"`
}

func defaultTransport(bind bool) transport {
	return transport{Datatype: "auto", Sockets: "push-pull", Bind: bind, TimeoutS: 10}
}

// check returns the sample type for a file or an address.
func (t transport) check(file string) (sigmf.Datatype, error) {
	datatype, err := sigmf.TypeOf(file, t.Datatype)
	switch {
	case err != nil:
		return datatype, graph.BadParam("datatype", "%w", err)
	case file == "":
		return datatype, graph.BadParam("file", "is empty: give a file, - or a ZeroMQ address")
	case zeromq.IsAddress(file):
		if err := t.endpoint(file, datatype).Check(); err != nil {
			return datatype, graph.BadParam("file", "%w", err)
		}
	}
	return datatype, nil
}

func (t transport) endpoint(address string, datatype sigmf.Datatype) zeromq.Endpoint {
	return zeromq.Endpoint{
		Address: address, Pattern: t.Sockets, Bind: t.Bind, Item: datatype.Size(), Timeout: time.Duration(t.TimeoutS * float64(time.Second)),
	}
}
