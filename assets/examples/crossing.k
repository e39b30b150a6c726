;!knitout-2
;;Carriers: 1 2 3 4 5 6 7 8 9 10
; Carrier 2 passes needle 1 and carrier 1 passes needle 2. Each miss can change
; places with the transfer on the other needle, but not with the one on its own.
in 1
tuck + f1 1
tuck + f2 1
in 2
tuck + f0 2
miss + f1 2
xfer f1 b1
xfer f2 b2
miss - f2 1
knit + b2 2
knit - b1 1
out 1
out 2
