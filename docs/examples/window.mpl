with(ArrayTools):
# For n in binary, the number of i with n <= i < n+3 at which the Thue-Morse word has a 1.
# A state is i - n so far, with the parity of the digits of i: (0,0), (0,1), (1,0), (1,1), (2,1).
v := Vector[row]([1,0,0,0,0]);

M_n_0 := Matrix([[1,0,0,1,0],
[0,1,1,0,0],
[0,0,0,0,0],
[0,0,0,0,1],
[0,0,0,0,0]]);

M_n_1 := Matrix([[0,1,0,0,0],
[1,0,0,0,0],
[0,0,1,0,1],
[0,0,0,1,0],
[0,0,0,0,0]]);

w := Vector[column]([0,1,0,1,1]);

for i from 1 to Size(v)[2] do v := v.M_n_0; od;
