;!knitout-2
;;Carriers: 1 2 3 4 5 6 7 8 9 10
; cast on two loops
inhook 3
tuck + f2 3
tuck + f3 3
releasehook 3
; purl them one at a time
xfer f3 b3
knit - b3 3
xfer b3 f3
xfer f2 b2
knit - b2 3
xfer b2 f2
outhook 3
