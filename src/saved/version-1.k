;!knitout-2
;;Carriers: 1 2 3 4 5 6 7 8 9 10
inhook 1
rack 0.25
tuck + f3 1
rack 0
tuck + b9 1
rack 2
xfer fs14 b12
releasehook 1
knit - b9 1 ;a purl
rack 0
knit - f3 1
outhook 1
drop b9
drop f3
