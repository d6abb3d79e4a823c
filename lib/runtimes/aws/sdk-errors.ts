/** False if AWS refuses the call with the error named. Any other failure is thrown. */
export async function succeeds(call: Promise<unknown>, errorName: string): Promise<boolean> {
  try {
    await call;
    return true;
  } catch (error) {
    if (error instanceof Error && error.name === errorName) return false;
    throw error;
  }
}
