;!knitout-2
;;Carriers: 1 2 3 4 5 6 7 8 9 10
; Two sheets side by side. Carrier 3 runs in front of carrier 4, so the back-bed
; sheet can stand behind the front-bed one without linking to it.
inhook 3
tuck - f4 3
tuck - f2 3
tuck + f1 3
tuck + f3 3
releasehook 3
inhook 4
tuck - b10 4
tuck - b8 4
tuck + b7 4
tuck + b9 4
releasehook 4
knit - f4 3
knit - f3 3
knit - f2 3
knit - f1 3
knit - b10 4
knit - b9 4
knit - b8 4
knit - b7 4
knit + f1 3
knit + f2 3
knit + f3 3
knit + f4 3
knit + b7 4
knit + b8 4
knit + b9 4
knit + b10 4
knit - f4 3
knit - f3 3
knit - f2 3
knit - f1 3
knit - b10 4
knit - b9 4
knit - b8 4
knit - b7 4
knit + f1 3
knit + f2 3
knit + f3 3
knit + f4 3
knit + b7 4
knit + b8 4
knit + b9 4
knit + b10 4
outhook 3
outhook 4
drop f1
drop f2
drop f3
drop f4
drop b7
drop b8
drop b9
drop b10
