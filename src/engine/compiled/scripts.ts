/** The cache of compiled queries. A module's text holds only the shape of its plan, so it is the key. */
import { bundledScript } from '../../codegen/bundle.ts';
import { scriptOf } from '../../codegen/link.ts';
import type { ModuleText } from '../../codegen/program.ts';
import { LruCache } from '../../runtime/lru-cache.ts';
import type { CompiledScript } from './lane-job.ts';

const plain = new LruCache<string, Promise<CompiledScript>>(256);
const bundled = new LruCache<string, Promise<CompiledScript>>(256);

/** For system.events. */
export const scriptCounts = { asked: 0, made: 0 };

export async function scriptFor(module: ModuleText, bundle: boolean): Promise<CompiledScript> {
  const cache = bundle ? bundled : plain;
  scriptCounts.asked++;
  try {
    return await cache.obtain(module.body, async () => ({
      url: `millrace-query-${scriptCounts.made++}.js`,
      text: bundle ? await bundledScript(module) : scriptOf(module),
    }));
  } catch (error) {
    cache.delete(module.body);
    throw error;
  }
}
