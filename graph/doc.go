// Package graph joins blocks by typed ports and streams frames of trials through them.
// It knows nothing of radio.
//
// A block is a struct. Fields of type [In] and [Out] are its ports, and fields with a param tag are its
// parameters (see [Param]). It has one of two work methods:
//
//	Work(f *graph.Frame) error   // all trials of a frame at once, one in each vector lane
//	Trial(t *graph.Trial) error  // one trial at a time
//
// and any of these:
//
//	Setup(s *graph.Setup) error       // checks sizes, shapes the outputs, reserves memory
//	Start(ctx context.Context) error  // opens a device, file or process before the first frame
//	Abort()                           // says, before Close, that some block has failed
//	Close() error                     // releases what Start opened, however the run ends
//	Pictures() []graph.Picture        // what to draw after the run
//	PictureTrials() int64             // how many first trials that needs, if not 4096
//
// A block never writes to its inputs, which other blocks share, and keeps no state between
// trials unless it calls [Setup.Serial].
//
// [Register] names a block type. A [Graph] describes blocks and wires, [Compile] checks it and
// sizes its frames, and a [Runner] is one running copy.
package graph
