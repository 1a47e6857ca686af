"""How often each claim is made when it is false, and when it is plainly true."""
