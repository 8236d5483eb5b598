package main

func init() {
	f := family("int")
	binary := func(name, result string, op func(*Kernel, I, I) I) {
		f.Kernel(name+"(dst, a, b Int)", "sets dst to "+result+".", func(k *Kernel) {
			k.Store("dst", op(k, k.Int("a"), k.Int("b")))
		})
	}
	binary("Xor", "a^b", (*Kernel).Xor)
	binary("And", "a&b", (*Kernel).And)
	binary("Or", "a|b", (*Kernel).Or)
	binary("AddInt", "a+b, modulo 2^32", (*Kernel).AddInt)
	binary("Equal", "the mask of a == b", func(k *Kernel, a, b I) I { return k.Mask(k.Equal(a, b)) })

	f.Kernel("EqualTo(dst, a Int, k uint32)", "sets dst to the mask of a == k.", func(k *Kernel) {
		k.Store("dst", k.Mask(k.Equal(k.Int("a"), k.Int("k"))))
	})
	f.Kernel("AffineInt(dst, a Int, k, offset uint32)", "sets dst to k*a+offset, modulo 2^32.", func(k *Kernel) {
		k.Store("dst", k.AddInt(k.MulInt(k.Int("a"), k.Int("k")), k.Int("offset")))
	})
	f.Kernel("BitField(dst, a Int, shift, size int)", "sets dst to the low size bits of a>>shift.", func(k *Kernel) {
		mask := k.SubInt(k.ShiftLeftBy(k.Word(1), k.Int("size")), k.Word(1))
		k.Store("dst", k.And(k.ShiftRightBy(k.Int("a"), k.Int("shift")), mask))
	})
	f.Kernel("Deposit(dst, a, field Int, shift int)", "sets dst to a | field<<shift.", func(k *Kernel) {
		k.Store("dst", k.Or(k.Int("a"), k.ShiftLeftBy(k.Int("field"), k.Int("shift"))))
	})
	f.Kernel("ShiftLeft(dst, a Int, n int)", "sets dst to a<<n.", func(k *Kernel) {
		k.Store("dst", k.ShiftLeftBy(k.Int("a"), k.Int("n")))
	})
	f.Kernel("ChooseInt(dst, mask, a, b Int)", "sets dst to a where mask is all ones, and to b where it is zero.", func(k *Kernel) {
		k.Store("dst", k.SelectInt(k.HasBit(k.Int("mask"), 31), k.Int("a"), k.Int("b")))
	})
	f.Kernel("fillInt(dst Int, v uint32)", "sets dst to v.", func(k *Kernel) { k.Store("dst", k.Int("v")) })
	f.Kernel("copyInt(dst, src Int)", "sets dst to src.", func(k *Kernel) { k.Store("dst", k.Int("src")) })
}
