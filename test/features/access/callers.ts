export const MEMBERS = ["ABCD", "WXYZ", "ECNX"];
export const OPERATOR = ["operator"];
export const ANYONE = ["nobody", ...MEMBERS, ...OPERATOR];
export const EVEN_A_WRONG_KEY = [...ANYONE, "wrongKey"];
