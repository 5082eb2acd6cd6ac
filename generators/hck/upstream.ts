import { words } from '../../lib/keywords.js';

/** The hooks that OpenHarmony's own Linux 6.6 defines, without `_lhck`. */
export const KERNEL_HOOKS = words(`
  ced_commit_creds ced_detection ced_exit ced_kernel_clone ced_setattr_insert ced_switch_task_namespaces
  ced_switch_task_namespaces_permission check_jit_memory code_sign_after_measurement code_sign_before_measurement
  code_sign_check_descriptor code_sign_verify_certchain delete_jit_memory exit_jit_memory find_jit_memory
  get_boot_config hideaddr_header_prefix nip_ninet_ehashfn set_boot_stat xpm_delete_cache_node xpm_get_unmapped_area
  xpm_integrity_check xpm_integrity_equal xpm_integrity_update xpm_integrity_validate xpm_region_outer`);

/** The modules whose `lite_hck_<module>.h` it has. */
export const KERNEL_MODULES = words('ced code_sign hideaddr inet jit_memory sample xpm');
