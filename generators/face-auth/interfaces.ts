import type { ReleaseName } from '../../lib/releases.js';

/** A version of `drivers/interface/face_auth`. */
export interface FaceInterface {
  version: string;
  /** The folder of its IDL and headers. In capitals, its namespace. */
  package: string;
  /** The package that has `IExecutorCallback` and `ExecutorInfo`. */
  basePackage: string;
  executor: { name: string; header: string };
  /** The type of an entry of `GetProperty`'s list. */
  propertyType: string;
  /** Executors exchange messages and state a capability level, and the preview is the service's. */
  allInOne: boolean;
  /** The system runs the camera for the matcher. */
  camera: boolean;
  /** How upstream's targets guard return addresses, in GN. */
  returnGuard: string;
}

const V1_1: FaceInterface = {
  version: '1.1',
  package: 'v1_1',
  basePackage: 'v1_0',
  executor: { name: 'IExecutor', header: 'iexecutor.h' },
  propertyType: 'Hdi::GetPropertyType',
  allInOne: false,
  camera: false,
  returnGuard: 'stack_protector_ret = true',
};

const V2_0: FaceInterface = {
  version: '2.0',
  package: 'v2_0',
  basePackage: 'v2_0',
  executor: { name: 'IAllInOneExecutor', header: 'iall_in_one_executor.h' },
  propertyType: 'int32_t',
  allInOne: true,
  camera: false,
  returnGuard: 'branch_protector_ret = "pac_ret"',
};

const V3_0: FaceInterface = { ...V2_0, version: '3.0', package: 'v3_0', basePackage: 'v3_0', camera: true };

/** The newest version of each release, which is the one that its system asks for. */
export const INTERFACES: Record<ReleaseName, FaceInterface> = {
  '4.1': V1_1,
  '5.0': V2_0,
  '5.1': V2_0,
  '6.0': V2_0,
  '6.1': V2_0,
  '7.0': V3_0,
};
