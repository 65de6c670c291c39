(module
  (import "hpfc-twins-1" "tan" (func $tan.f64>f64 (param f64) (result f64)))
  (import "hpfc-twins-1" "memory" (memory 0 65536 shared))
  (func (export "kernel")
    (param $block i32)
    (param $from i32)
    (param $to i32)
    (param $scale f64)
    (local $i.step i32)
    (local $a.stride i32)
    (local $b.stride i32)
    (local $remaining i32)
    (local $i i32)
    (local $a i32)
    (local $b i32)
    (local $fixed f64)
    (local $rest i32)
    (local $done i32)
    (local $v v128)
    (local $a.cursor i32)
    (local $b.cursor i32)
    (local.set $i.step (i32.load offset=4 (local.get $block)))
    (local.set $a.stride (i32.load offset=16 (local.get $block)))
    (local.set $b.stride (i32.load offset=24 (local.get $block)))
    (local.set $remaining (i32.sub (local.get $to) (local.get $from)))
    (local.set $i (i32.add (i32.load (local.get $block)) (i32.mul (local.get $from) (local.get $i.step))))
    (local.set $a
      (i32.add (i32.load offset=12 (local.get $block)) (i32.mul (local.get $from) (local.get $a.stride))))
    (local.set $b
      (i32.add (i32.load offset=20 (local.get $block)) (i32.mul (local.get $from) (local.get $b.stride))))
    (local.set $fixed (call $tan.f64>f64 (local.get $scale)))
    (local.set $rest (i32.const 0))
    (if
      (i32.and
        (i32.ge_s (local.get $remaining) (i32.const 64))
        (i32.ne
          (i32.shr_u (i32.and (i32.sub (i32.const 0) (local.get $a)) (i32.const 15)) (i32.const 3))
          (i32.const 0)))
      (then
        (local.set $rest
          (i32.sub
            (local.get $remaining)
            (i32.shr_u (i32.and (i32.sub (i32.const 0) (local.get $a)) (i32.const 15)) (i32.const 3))))
        (local.set $remaining
          (i32.shr_u (i32.and (i32.sub (i32.const 0) (local.get $a)) (i32.const 15)) (i32.const 3)))))
    (loop $rest
      (if
        (i32.and
          (i32.and
            (i32.ge_s (local.get $remaining) (i32.const 4))
            (i32.eq (local.get $a.stride) (i32.const 8)))
          (i32.eq (local.get $b.stride) (i32.const 8)))
        (then
          (local.set $done (i32.const 0))
          (local.set $v (f64x2.splat (local.get $fixed)))
          (if
            (i32.le_s (local.get $done) (i32.sub (local.get $remaining) (i32.const 8)))
            (then
              (loop
                (local.set $a.cursor (i32.add (local.get $a) (i32.mul (local.get $done) (i32.const 8))))
                (local.set $b.cursor (i32.add (local.get $b) (i32.mul (local.get $done) (i32.const 8))))
                (v128.store
                  (local.get $a.cursor)
                  (f64x2.mul (local.get $v) (v128.load (local.get $b.cursor))))
                (v128.store offset=16
                  (local.get $a.cursor)
                  (f64x2.mul (local.get $v) (v128.load offset=16 (local.get $b.cursor))))
                (v128.store offset=32
                  (local.get $a.cursor)
                  (f64x2.mul (local.get $v) (v128.load offset=32 (local.get $b.cursor))))
                (v128.store offset=48
                  (local.get $a.cursor)
                  (f64x2.mul (local.get $v) (v128.load offset=48 (local.get $b.cursor))))
                (local.set $done (i32.add (local.get $done) (i32.const 8)))
                (br_if 0 (i32.le_s (local.get $done) (i32.sub (local.get $remaining) (i32.const 8)))))))
          (if
            (i32.le_s (local.get $done) (i32.sub (local.get $remaining) (i32.const 4)))
            (then
              (loop
                (local.set $a.cursor (i32.add (local.get $a) (i32.mul (local.get $done) (i32.const 8))))
                (local.set $b.cursor (i32.add (local.get $b) (i32.mul (local.get $done) (i32.const 8))))
                (v128.store
                  (local.get $a.cursor)
                  (f64x2.mul (local.get $v) (v128.load (local.get $b.cursor))))
                (v128.store offset=16
                  (local.get $a.cursor)
                  (f64x2.mul (local.get $v) (v128.load offset=16 (local.get $b.cursor))))
                (local.set $done (i32.add (local.get $done) (i32.const 4)))
                (br_if 0 (i32.le_s (local.get $done) (i32.sub (local.get $remaining) (i32.const 4)))))))
          (local.set $a (i32.add (local.get $a) (i32.mul (local.get $done) (i32.const 8))))
          (local.set $b (i32.add (local.get $b) (i32.mul (local.get $done) (i32.const 8))))
          (local.set $i (i32.add (local.get $i) (i32.mul (local.get $done) (local.get $i.step))))
          (local.set $remaining (i32.sub (local.get $remaining) (local.get $done)))))
      (if
        (local.get $remaining)
        (then
          (local.set $i (i32.sub (local.get $i) (local.get $i.step)))
          (local.set $a (i32.sub (local.get $a) (local.get $a.stride)))
          (local.set $b (i32.sub (local.get $b) (local.get $b.stride)))
          (loop
            (local.set $i (i32.add (local.get $i) (local.get $i.step)))
            (local.set $a (i32.add (local.get $a) (local.get $a.stride)))
            (local.set $b (i32.add (local.get $b) (local.get $b.stride)))
            (f64.store (local.get $a) (f64.mul (local.get $fixed) (f64.load (local.get $b))))
            (local.set $remaining (i32.add (local.get $remaining) (i32.const -1)))
            (br_if 0 (local.get $remaining)))))
      (if
        (local.get $rest)
        (then
          (local.set $i (i32.add (local.get $i) (local.get $i.step)))
          (local.set $a (i32.add (local.get $a) (local.get $a.stride)))
          (local.set $b (i32.add (local.get $b) (local.get $b.stride)))
          (local.set $remaining (local.get $rest))
          (local.set $rest (i32.const 0))
          (br $rest)))
      (br_if 0 (i32.const 0)))))
