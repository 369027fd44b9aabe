/** Seeded chance, the same on every machine. */

export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = (Math.abs(seed) * 7919 + 1) % 2147483647;
    for (let warmUp = 0; warmUp < 5; warmUp++) this.next();
  }

  /** Lehmer's generator, which is exact in doubles. */
  next(): number {
    this.state = (this.state * 48271) % 2147483647;
    return this.state / 2147483647;
  }

  between(low: number, high: number, decimals = 0): number {
    return Number((low + (high - low) * this.next()).toFixed(decimals));
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.next() * choices.length)] as T;
  }
}

export const times = <T>(count: number, make: (index: number) => T): T[] => Array.from({ length: count }, (_, index) => make(index));
