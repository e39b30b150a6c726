;!knitout-2
;;Carriers: 1 2 3 4 5 6 7 8 9 10
; A tube with one pleat, at quarter gauge: each of its four layers has one needle
; in every four. In each round the third layer makes a trip that it does not need.
inhook 3
; round 1
tuck + f0 3
tuck + f4 3
tuck + f8 3
tuck + f12 3
tuck - b13 3
tuck - b9 3
xfer b13 f13
xfer b9 f9
tuck + f10 3
tuck + f14 3
tuck + f18 3
tuck + f22 3
tuck - b23 3
tuck - b19 3
tuck - b15 3
tuck - b11 3
tuck - b7 3
tuck - b3 3
releasehook 3
; round 2
xfer f13 b13
xfer f9 b9
xfer f10 b10
xfer f14 b14
xfer f18 b18
xfer f22 b22
knit + f0 3
knit + f4 3
knit + f8 3
knit + f12 3
xfer b10 f10
xfer b14 f14
xfer b18 f18
xfer b22 f22
xfer f10 b10
xfer f14 b14
xfer f18 b18
xfer f22 b22
knit - b13 3
knit - b9 3
xfer b13 f13
xfer b9 f9
xfer b10 f10
xfer b14 f14
xfer b18 f18
xfer b22 f22
knit + f10 3
knit + f14 3
knit + f18 3
knit + f22 3
knit - b23 3
knit - b19 3
knit - b15 3
knit - b11 3
knit - b7 3
knit - b3 3
; round 3
xfer f13 b13
xfer f9 b9
xfer f10 b10
xfer f14 b14
xfer f18 b18
xfer f22 b22
knit + f0 3
knit + f4 3
knit + f8 3
knit + f12 3
xfer b10 f10
xfer b14 f14
xfer b18 f18
xfer b22 f22
xfer f10 b10
xfer f14 b14
xfer f18 b18
xfer f22 b22
knit - b13 3
knit - b9 3
xfer b13 f13
xfer b9 f9
xfer b10 f10
xfer b14 f14
xfer b18 f18
xfer b22 f22
knit + f10 3
knit + f14 3
knit + f18 3
knit + f22 3
knit - b23 3
knit - b19 3
knit - b15 3
knit - b11 3
knit - b7 3
knit - b3 3
; round 4
xfer f13 b13
xfer f9 b9
xfer f10 b10
xfer f14 b14
xfer f18 b18
xfer f22 b22
knit + f0 3
knit + f4 3
knit + f8 3
knit + f12 3
xfer b10 f10
xfer b14 f14
xfer b18 f18
xfer b22 f22
xfer f10 b10
xfer f14 b14
xfer f18 b18
xfer f22 b22
knit - b13 3
knit - b9 3
xfer b13 f13
xfer b9 f9
xfer b10 f10
xfer b14 f14
xfer b18 f18
xfer b22 f22
knit + f10 3
knit + f14 3
knit + f18 3
knit + f22 3
knit - b23 3
knit - b19 3
knit - b15 3
knit - b11 3
knit - b7 3
knit - b3 3
outhook 3
drop f0
drop f4
drop f8
drop f9
drop f10
drop f12
drop f13
drop f14
drop f18
drop f22
drop b23
drop b19
drop b15
drop b11
drop b7
drop b3
