// Every form of statement that is read.
OPENQASM 2.0;
include "qelib1.inc";

gate twirl(a, b) p, q { rz(a/2 + b) p; barrier p, q; cu1(-a*2^-1) p, q; ry(sqrt(b^2)) q; }
gate my_Layer_1() p, q, r { twirl(pi/2, 0) p, q; twirl(0.3, ln(exp(.1e1))) q, r; ccx p, q, r; }

qreg left[2];
creg bits[2];
reset left;
h left;
qreg right[2];
qreg last[1];
cx left, right;
cz last[0], right;
my_Layer_1 left, right, last[0];
U(pi/2, 0, 0.7853981633974483) last[0];
c4x left[0], right[1], left[1], last[0], right[0];
barrier left, last[0];
measure left -> bits;
t last;
measure last[0] -> bits[0];
