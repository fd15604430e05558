with(ArrayTools):
# For n in binary, the number of i < n at which the Thue-Morse word has a 1.
# A state compares i with n so far, and has the parity of the digits of i: (=,0), (=,1), (<,0), (<,1).
v := Vector[row]([1,0,0,0]);

M_n_0 := Matrix([[1,0,0,0],
[0,1,0,0],
[0,0,1,1],
[0,0,1,1]]);

M_n_1 := Matrix([[0,1,1,0],
[1,0,0,1],
[0,0,1,1],
[0,0,1,1]]);

w := Vector[column]([0,0,0,1]);

for i from 1 to Size(v)[2] do v := v.M_n_0; od;
