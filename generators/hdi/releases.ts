import type { ReleaseName } from '../../lib/releases.js';

interface Tools {
  /** Where the `hdi` template is. */
  gni: string;
  /** The IDL compiler that it runs. */
  compiler: 'hdi-gen' | 'idl';
}

const IN_BUILD = '//build/config/components/hdi/hdi.gni';

/** How each release builds an IDL. */
export const TOOLS: Record<ReleaseName, Tools> = {
  '4.1': { gni: '//drivers/hdf_core/adapter/uhdf2/hdi.gni', compiler: 'hdi-gen' },
  '5.0': { gni: IN_BUILD, compiler: 'hdi-gen' },
  '5.1': { gni: IN_BUILD, compiler: 'idl' },
  '6.0': { gni: IN_BUILD, compiler: 'idl' },
  '6.1': { gni: IN_BUILD, compiler: 'idl' },
  '7.0': { gni: IN_BUILD, compiler: 'idl' },
};

/** The releases whose build stops at an SELinux domain that no `domain_baseline.json` lists. */
export const WITH_DOMAIN_BASELINE: readonly ReleaseName[] = ['6.1', '7.0'];
