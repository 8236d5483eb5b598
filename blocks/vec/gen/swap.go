package main

func init() {
	f := family("swap")
	f.Kernel("Swap(a, b Complex, mask Int)", "exchanges a and b where the mask is set.", func(k *Kernel) {
		a, b, set := k.Complex("a"), k.Complex("b"), k.HasBit(k.Int("mask"), 31)
		k.Store("a", k.CSelect(set, b, a))
		k.Store("b", k.CSelect(set, a, b))
	})
	f.Kernel("SwapInt(a, b, mask Int)", "exchanges a and b where the mask is set.", func(k *Kernel) {
		a, b, set := k.Int("a"), k.Int("b"), k.HasBit(k.Int("mask"), 31)
		k.Store("a", k.SelectInt(set, b, a))
		k.Store("b", k.SelectInt(set, a, b))
	})
}
