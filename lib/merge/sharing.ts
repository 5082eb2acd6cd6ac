import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../errors.js';
import type { PlannedFile } from '../folder.js';
import type { Plan } from '../plan.js';
import { type FolderRecord, type Origin, readRecord, RECORD } from '../record.js';
import { DESCRIPTION, productsWith, readIfPresent } from '../tree.js';
import { type Change, refusal } from './change.js';

/** Plans a stored description. The generators supply it, since only they know the kinds. */
export type Planner = (description: string) => Plan;

/** The other products that may use a port's board or SoC. */
export class Neighbours {
  /** The records of those in the tree. */
  readonly records = new Map<string, FolderRecord>();
  private readonly plans = new Map<string, Plan | InputError | undefined>();

  constructor(
    private readonly root: string,
    private readonly plan: Plan,
    private readonly planner: Planner | undefined,
  ) {
    const { product: own, board, soc } = plan.folders;
    for (const product of productsWith(root, RECORD).filter((each) => each !== own)) {
      try {
        const record = readRecord(root, product);
        if (record) this.records.set(product, record);
      } catch (error) {
        // A broken record stops only the ports that it may concern.
        const text = readIfPresent(path.join(root, product, RECORD)) ?? '';
        if ([board, soc].some((folder) => text.includes(`${folder}"`) || text.includes(`${folder}/`))) throw error;
      }
    }
  }

  /** Whether a folder holds a product. */
  isHere(product: string): boolean {
    return [RECORD, DESCRIPTION, 'config.json'].some((file) => fs.existsSync(path.join(this.root, product, file)));
  }

  /** Those of the products listed for a file that still use it, as far as this tree can tell, other than the port's own. */
  using(file: string, listed: string[]): string[] {
    return [...new Set(listed)].filter((product) => {
      if (product === this.plan.folders.product) return false;
      if (!this.isHere(product)) return !fs.existsSync(path.join(this.root, path.dirname(product)));
      const origin = this.records.get(product)?.origin;
      return !origin || isSharedBy(origin, file);
    });
  }

  /** A warning if a new file reaches products that did not ask for it: a kernel build takes every config fragment. */
  spillOf(file: string): Change['note'] {
    if (!file.endsWith('.config')) return undefined;
    const reached = [...this.records]
      .filter(([product, { origin }]) => origin && isSharedBy(origin, file) && !this.pathsOf(product).includes(file))
      .map(([product]) => product);
    if (reached.length === 0) return undefined;
    return {
      message: `also configures the kernel of ${reached.join(', ')}`,
      help: `To keep it from them, undo this change and put its lines in a .config file of your own in ${this.plan.folders.product}/kernel/configs.`,
    };
  }

  /** The paths that a product's description gives, or none if it cannot be planned. */
  pathsOf(product: string): string[] {
    const plan = this.planOf(product);
    return plan === undefined || plan instanceof InputError ? [] : plan.files.map((file) => file.path);
  }

  /** Why a product of the tree that uses this file could not live with its new content. */
  objection(product: string, file: PlannedFile): Change | undefined {
    const theirs = this.planOf(product);
    const refuse = (why: string, help: string) => refusal(file.path, `is shared with ${product}, ${why}`, help);
    const rename = "If the file is a device's driver, give that device or its chip another name.";
    if (theirs === undefined)
      return refuse('which has no description to follow the change', `Remove what needs it from ${product}. ${rename}`);
    if (theirs instanceof InputError) {
      const help = `Mend it until "hdf generate --dry-run" works in ${product}, then run this command again.`;
      return refuse(`whose description cannot be used: ${theirs.problems[0]?.message ?? ''}`, help);
    }
    const wanted = theirs.files.find((each) => each.path === file.path);
    if (!wanted || wanted.content === file.content) return undefined;
    const how = `edit ${product}/${DESCRIPTION} by hand, run this command again, then run "hdf generate" in ${product}`;
    if (theirs.release !== this.plan.release)
      return refuse(`which is for ${theirs.release}`, `To move both to ${this.plan.release}: ${how}.`);
    const help = `Make the two descriptions agree: ${how}. Or rename this board or SoC. ${rename}`;
    return refuse('whose description gives it other content', help);
  }

  private planOf(product: string): Plan | InputError | undefined {
    if (!this.plans.has(product)) {
      const description = path.join(this.root, product, DESCRIPTION);
      try {
        this.plans.set(product, fs.existsSync(description) ? this.planner?.(description) : undefined);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.plans.set(product, error);
      }
    }
    return this.plans.get(product);
  }
}

function isSharedBy({ board, soc }: Origin, file: string): boolean {
  return [board, soc].some((folder) => folder && file.startsWith(`${folder}/`));
}
