;!knitout-2
;;Carriers: 1 2 3 4 5 6 7 8 9 10
; One-by-one rib in which every purl goes to the back bed and comes home again.
inhook 3
tuck - f8 3
tuck - f6 3
tuck - f4 3
tuck - f2 3
tuck + f1 3
tuck + f3 3
tuck + f5 3
tuck + f7 3
releasehook 3
knit - f8 3
knit - f7 3
knit - f6 3
knit - f5 3
knit - f4 3
knit - f3 3
knit - f2 3
knit - f1 3
; row 1
knit + f1 3
xfer f2 b2
knit + b2 3
xfer b2 f2
knit + f3 3
xfer f4 b4
knit + b4 3
xfer b4 f4
knit + f5 3
xfer f6 b6
knit + b6 3
xfer b6 f6
knit + f7 3
xfer f8 b8
knit + b8 3
xfer b8 f8
; row 2
xfer f8 b8
knit - b8 3
xfer b8 f8
knit - f7 3
xfer f6 b6
knit - b6 3
xfer b6 f6
knit - f5 3
xfer f4 b4
knit - b4 3
xfer b4 f4
knit - f3 3
xfer f2 b2
knit - b2 3
xfer b2 f2
knit - f1 3
; row 3
knit + f1 3
xfer f2 b2
knit + b2 3
xfer b2 f2
knit + f3 3
xfer f4 b4
knit + b4 3
xfer b4 f4
knit + f5 3
xfer f6 b6
knit + b6 3
xfer b6 f6
knit + f7 3
xfer f8 b8
knit + b8 3
xfer b8 f8
; row 4
xfer f8 b8
knit - b8 3
xfer b8 f8
knit - f7 3
xfer f6 b6
knit - b6 3
xfer b6 f6
knit - f5 3
xfer f4 b4
knit - b4 3
xfer b4 f4
knit - f3 3
xfer f2 b2
knit - b2 3
xfer b2 f2
knit - f1 3
; row 5
knit + f1 3
xfer f2 b2
knit + b2 3
xfer b2 f2
knit + f3 3
xfer f4 b4
knit + b4 3
xfer b4 f4
knit + f5 3
xfer f6 b6
knit + b6 3
xfer b6 f6
knit + f7 3
xfer f8 b8
knit + b8 3
xfer b8 f8
; row 6
xfer f8 b8
knit - b8 3
xfer b8 f8
knit - f7 3
xfer f6 b6
knit - b6 3
xfer b6 f6
knit - f5 3
xfer f4 b4
knit - b4 3
xfer b4 f4
knit - f3 3
xfer f2 b2
knit - b2 3
xfer b2 f2
knit - f1 3
outhook 3
drop f1
drop f2
drop f3
drop f4
drop f5
drop f6
drop f7
drop f8
