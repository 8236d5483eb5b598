package main

import "fmt"

func init() {
	f := family("lookup")
	clamped := func(k *Kernel) I { return k.MinInt(k.Int("index"), k.Int("last")) }
	const lookup = "(dst Int, list []uint32, index Int, last uint32)"
	for _, size := range []int{8, 16, 64, 256} {
		f.Kernel(fmt.Sprint("lookup", size, lookup), fmt.Sprintf("is LookupInt for a list padded to %d entries.", size), func(k *Kernel) {
			if k.Level == AVX2 && size > 64 {
				k.Store("dst", k.Shared("list").Gather(clamped(k)))
			} else {
				k.Store("dst", k.Shared("list").Pick(clamped(k), size))
			}
		})
	}
	f.Kernel("lookup8Complex(dst Complex, re, im []uint32, index Int, last uint32)", "is Lookup for a list padded to 8 entries, in one pass.", func(k *Kernel) {
		index := clamped(k)
		k.Store("dst", C{k.FromBits(k.Shared("re").Pick(index, 8)), k.FromBits(k.Shared("im").Pick(index, 8))})
	})
	f.Kernel("lookupLong"+lookup, "is LookupInt for any list.", func(k *Kernel) {
		k.Store("dst", k.Shared("list").Gather(clamped(k)))
	})

	f.Kernel("takeLong(dst, table, index Int, last uint32)", "is TakeInt by gathering.", func(k *Kernel) {
		k.Store("dst", k.Shared("table").Gather(clamped(k)))
	})
	// eachRow walks over the table, and tells body in which lanes it is at the wanted row.
	eachRow := func(k *Kernel, body func(table Cursor, wanted M)) {
		k.Interleave(2, 2, 1)
		table, ahead := k.Shared("table"), k.IntVar(clamped(k))
		k.Loop(func() {
			body(table, k.Equal(ahead, k.Word(0)))
			k.Set(ahead, k.SubInt(ahead, k.Word(1)))
		}, table)
	}
	f.Kernel("takeShortInt(dst, table, index Int, last uint32)", "is TakeInt by blending.", func(k *Kernel) {
		found := k.IntVar(k.Word(0))
		eachRow(k, func(table Cursor, wanted M) { k.Set(found, k.SelectInt(wanted, table.Int(), found)) })
		k.Store("dst", found)
	})
	f.Kernel("takeShort(dst, table Complex, index Int, last uint32)", "is Take by blending.", func(k *Kernel) {
		found := k.ComplexVar(k.CConst(0))
		eachRow(k, func(table Cursor, wanted M) { k.Set(found, k.CSelect(wanted, table.Complex(), found)) })
		k.Store("dst", found)
	})
}
