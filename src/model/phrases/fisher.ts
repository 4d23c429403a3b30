/** Fisher's exact test on 2×2 tables of one total. */
export class FisherTest {
  private readonly logFactorials: Float64Array;

  constructor(private readonly total: number) {
    this.logFactorials = new Float64Array(total + 1);
    for (let n = 2; n <= total; n++) this.logFactorials[n] = this.logFactorials[n - 1] + Math.log(n);
  }

  private logChoose(n: number, k: number): number {
    return this.logFactorials[n] - this.logFactorials[k] - this.logFactorials[n - k];
  }

  /** -ln of the chance that things seen in `first` and `second` of the trials meet in `joint` of them or more. */
  significance(joint: number, first: number, second: number): number {
    const { total } = this;
    // At or below the expected count the chance is about a half or more, and the terms below would grow.
    if (joint * total <= first * second) return 0;
    let sum = 1;
    for (let k = joint, term = 1; k < Math.min(first, second) && term > 1e-9 * sum; k++) {
      sum += term *= ((first - k) * (second - k)) / ((k + 1) * (total - first - second + k + 1));
    }
    const logChance =
      this.logChoose(first, joint) + this.logChoose(total - first, second - joint) - this.logChoose(total, second);
    return -logChance - Math.log(sum);
  }

  /** α + ε of Johnson et al. (2007): more than a pair gets whose phrases were each seen once, together. */
  passes(joint: number, first: number, second: number): boolean {
    return this.significance(joint, first, second) > Math.log(this.total) + 1e-3;
  }
}
