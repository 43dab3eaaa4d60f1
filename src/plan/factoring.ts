import { type Factor, labelsOf } from './factor.js';
import type { Flow, MovableFactor } from './flow.js';
import { type Layout, labelsIn, maskOf } from './layout.js';
import type { PriceList } from './price-list.js';
import { minimumBy } from './search.js';
import { pairLabels, pairTiming, type SharedPair } from './sharing.js';
import { delayCost } from './storage.js';
import { priceOf } from './tuning.js';

/** Picks a factor's site, or leaves it to be placed where it adds least. */
export type Placement = (factor: MovableFactor) => number | undefined;

/** LUTs per bit that sharing adds: two swaps, their registers, and the lane that passes by. */
const SHARING_PRICE_PER_BIT = 8;

/** An assignment of a flow's factors to its sites. */
export class Factoring {
  readonly sites: MovableFactor[][];
  private readonly sitePrices: number[];
  /** Set for the plain Cooley-Tukey and Gentleman-Sande forms. */
  isTextbook = false;
  private isComplete = true;

  constructor(
    readonly flow: Flow,
    private readonly prices: PriceList,
    placement: Placement,
    readonly pairs: readonly SharedPair[] = [],
  ) {
    this.sites = flow.sites.map(() => []);
    const free: MovableFactor[] = [];
    for (const factor of flow.factors) {
      const site = placement(factor);
      if (site === undefined) free.push(factor);
      else this.sites[site].push(factor);
    }
    this.sitePrices = this.sites.map((factors, site) => this.priceAt(site, factors));
    // The least free go first, and open the sites that the others can then join.
    for (const factor of free.toSorted((a, b) => a.last - a.first - (b.last - b.first))) {
      const allowed = this.sitesFor(factor);
      if (allowed.length === 0) this.isComplete = false;
      else this.addTo(this.cheapestSite(factor, allowed), factor);
    }
  }

  get price(): number {
    if (!this.isComplete) return Infinity;
    const sharing = this.pairs.map((pair) => {
      const padding = delayCost(2 ** pairTiming(this.flow, pair).quarterBit, this.prices.width, 1);
      return priceOf(padding) + SHARING_PRICE_PER_BIT * this.prices.width;
    });
    return [...this.sitePrices, ...sharing].reduce((sum, price) => sum + price, 0);
  }

  /** Takes one label at a time out of one site's table, for as long as that lowers the price. */
  improve(): this {
    for (let improved = this.isComplete; improved; ) {
      improved = false;
      this.sites.forEach((_, site) => {
        for (const mask of [
          ...labelsIn(labelsOf(this.sites[site])).map((label) => 1 << label),
          0,
        ]) {
          if (this.evict(site, mask)) improved = true;
        }
      });
    }
    return this;
  }

  /** Moves the factors that have the bits of `mask` to other sites in use, if that is cheaper. */
  private evict(from: number, mask: number): boolean {
    const leaving = this.sites[from].filter(({ labels }) => (labels & mask) === mask);
    const targets: number[][] = [];
    for (const factor of leaving) {
      const sites = this.sitesFor(factor).filter(
        (site) => site !== from && this.sites[site].length > 0,
      );
      if (sites.length === 0) return false;
      targets.push(sites);
    }

    const [before, sites, sitePrices] = [this.price, [...this.sites], [...this.sitePrices]];
    this.sites[from] = this.sites[from].filter((factor) => !leaving.includes(factor));
    this.sitePrices[from] = this.priceAt(from, this.sites[from]);
    leaving.forEach((factor, i) => {
      this.addTo(this.cheapestSite(factor, targets[i]), factor);
    });
    if (this.price < before - 1e-6) return true;
    this.sites.splice(0, Infinity, ...sites);
    this.sitePrices.splice(0, Infinity, ...sitePrices);
    return false;
  }

  private sitesFor(factor: MovableFactor): number[] {
    const sites: number[] = [];
    for (let site = factor.first; site <= factor.last; site++)
      if (this.accepts(site, factor)) sites.push(site);
    return sites;
  }

  private accepts(site: number, factor: MovableFactor): boolean {
    const pair = this.pairs.find(({ rotation, general }) => site === rotation || site === general);
    if (!pair) return true;
    // Both sites must stay 1 in the quarters that they leave to each other.
    const labels = maskOf(pairLabels(this.flow, pair));
    return site === pair.rotation ? factor.labels === labels : (factor.labels & labels) !== 0;
  }

  private cheapestSite(factor: MovableFactor, sites: readonly number[]): number {
    return minimumBy(
      sites,
      (site) => this.priceAt(site, [...this.sites[site], factor]) - this.sitePrices[site],
    );
  }

  private addTo(site: number, factor: MovableFactor): void {
    this.sites[site] = [...this.sites[site], factor];
    this.sitePrices[site] = this.priceAt(site, this.sites[site]);
  }

  private priceAt(site: number, factors: readonly Factor[]): number {
    if (this.pairs.some(({ rotation }) => rotation === site)) return 0;
    const pair = this.pairs.find(({ general }) => general === site);
    if (!pair) return this.prices.ofSite(factors, this.flow.sites[site]);
    const labels = maskOf(pairLabels(this.flow, pair));
    return this.prices.ofSite(
      [...factors, { labels, base: 'root', exponent: 1 }],
      this.flow.sites[site],
    );
  }
}

/** The factors of a site in groups, each for a multiplier of its own, where short tables pay for it. */
export function splitLongTables(
  factors: readonly Factor[],
  site: Layout,
  prices: PriceList,
): Factor[][] {
  const uses = (label: number): number =>
    factors.filter(({ labels }) => labels & (1 << label)).length;
  const address = labelsIn(labelsOf(factors) & maskOf(site.time));
  const rarest = address.filter((label) => uses(label) <= Math.min(...address.map(uses)) + 1);
  const half = maskOf(rarest.slice(0, rarest.length >> 1));
  const groups = [true, false].map((isIn) =>
    factors.filter(({ labels }) => Boolean(labels & half) === isIn),
  );
  const apart = prices.ofSite(groups[0], site) + prices.ofSite(groups[1], site);
  if (groups.some((group) => group.length === 0) || apart >= prices.ofSite(factors, site)) {
    return factors.length > 0 ? [[...factors]] : [];
  }
  return groups.flatMap((group) => splitLongTables(group, site, prices));
}
